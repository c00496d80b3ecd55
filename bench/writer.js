import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** Commits that touch no graph, and leave the database as large as it was. */
export const ELSEWHERE = ['CREATE (:Visit)', 'MATCH (visit:Visit) WITH visit LIMIT 1 DELETE visit'];

/**
 * Runs `work` while another process commits `statements` in turn, with `$from` and `$to` drawn from `keys`.
 * Gives the commits a second that it reached.
 */
export async function besideWriter({ connection, statements = ELSEWHERE, keys = [''], perSecond = 20 }, work) {
  const writer = fork(join(import.meta.dirname, 'writerProcess.js'));
  const ended = once(writer, 'exit').then(([code]) => Promise.reject(new Error(`The writer ended with ${code}.`)));
  const reply = async (message) => {
    writer.send(message);
    return (await Promise.race([once(writer, 'message'), ended]))[0];
  };
  await reply({ connection, statements, keys, perSecond });
  try {
    await work();
  } catch (error) {
    writer.disconnect();
    throw error;
  }
  return reply('stop');
}
