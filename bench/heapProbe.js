// Loaded into a server with `--expose-gc --import`. On SIGUSR2 it prints what the main thread still holds.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('SIGUSR2', () => {
    // Buffers are freed one collection after their owners.
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    console.log(`held ${heapUsed + arrayBuffers}`);
  });
}
