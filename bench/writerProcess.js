// Another program: commits two statements in turn, at a steady rate, until its parent lets go. writer.js forks it.
import { setTimeout as sleep } from 'node:timers/promises';
import { seeded } from '../test/support/random.js';
import { otherProgram } from '../test/support/stack.js';

process.once('message', async ({ connection, statements, keys, perSecond }) => {
  const other = otherProgram(connection);
  const random = seeded(1);
  let stopped = false;
  process.once('message', () => (stopped = true));
  process.once('disconnect', () => (stopped = true));
  const started = performance.now();
  let commits = 0;
  while (!stopped) {
    const parameters = { from: random.pick(keys), to: random.pick(keys) };
    for (const statement of statements) {
      await other.run(statement, parameters);
      if (++commits === 1) process.send('started');
      await sleep(Math.max(0, started + (1000 * commits) / perSecond - performance.now()));
    }
  }
  const rate = (1000 * commits) / (performance.now() - started);
  await other.close();
  if (process.connected) process.send(rate, () => process.disconnect());
});
