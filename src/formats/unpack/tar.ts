import { Readable } from 'node:stream';
import { unmonitored } from '../../core/workMonitor.js';
import { ByteBudget, fileBytes } from '../input/bytes.js';
import type { Container } from './container.js';

export const tar: Container = {
  name: 'tar archive',
  recognises: (start) => start.toString('latin1', 257, 262) === 'ustar' && start.subarray(0, 512).includes(0),
  async *members(file, count) {
    const { createTarDecoder } = await import('modern-tar');
    const bytes = Readable.from(fileBytes(file, new ByteBudget({ maxBytes: Infinity }), unmonitored), {
      objectMode: false,
    });
    try {
      for await (const { header, body } of Readable.toWeb(bytes).pipeThrough(createTarDecoder({ strict: true }))) {
        if (header.type === 'file')
          yield { name: `${file.name}/${header.name.replace(/^\.\//, '')}`, content: () => body };
        // What was left has to be unpacked all the same, to get past it.
        for await (const chunk of body) count(chunk.length);
      }
    } finally {
      bytes.destroy();
    }
  },
};
