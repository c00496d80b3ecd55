import { setTimeout as sleep } from 'node:timers/promises';

const MOST_COMMITS = 100_000;

/** Runs `work` beside another program that calls `commit(number)` so many times a second, or as often as it can. */
export async function besideWriter(perSecond, commit, work) {
  let writing = true;
  const writer = (async () => {
    for (let number = 0; writing && number < MOST_COMMITS; number++) {
      await Promise.all([commit(number), sleep(1000 / perSecond)]);
    }
  })();
  try {
    return await work();
  } finally {
    writing = false;
    await writer;
  }
}
