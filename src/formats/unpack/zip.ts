import { crc32 } from 'node:zlib';
import type { Entry } from 'yauzl';
import { FirmTrussError } from '../../core/error.js';
import type { Container } from './container.js';
import { sheetsOf, WORKBOOK } from './xlsx.js';

export const zip: Container = {
  name: 'zip archive or workbook',
  recognises: (start) => /^504b(0304|0506)/.test(start.toString('hex', 0, 4)),
  async *members(file, count) {
    const { openPromise } = await import('yauzl');
    const archive = await openPromise(file.path, { autoClose: false });
    const unsupported = (cause: string) => new FirmTrussError('UNSUPPORTED_FORMAT', `${file.name}: ${cause}`);
    async function* contentOf(entry: Entry): AsyncGenerator<Buffer> {
      if (entry.isEncrypted()) throw unsupported('The archive has a password. Unpack it first.');
      let sum = 0;
      for await (const chunk of await archive.openReadStreamPromise(entry)) {
        sum = crc32(chunk, sum);
        yield chunk;
      }
      if (sum !== entry.crc32) throw new Error('wrong checksum');
    }
    try {
      const entries = new Map<string, () => AsyncIterable<Buffer>>();
      for await (const entry of archive.eachEntry()) {
        count(entry.fileName.length + 512);
        // Many programs write UTF-8 names without saying so.
        const name = entry.fileNameRaw.toString().includes('\ufffd') ? entry.fileName : entry.fileNameRaw.toString();
        if (!entry.fileName.endsWith('/')) entries.set(name.replaceAll('\\', '/'), () => contentOf(entry));
      }
      if (entries.has('META-INF/manifest.xml') || entries.has('xl/workbook.bin'))
        throw unsupported('Of workbooks, only .xlsx can be read. Save this one as .xlsx or CSV.');
      if (entries.has(WORKBOOK)) yield* sheetsOf(file.name, entries, count);
      else for (const [name, content] of entries) yield { name: `${file.name}/${name}`, content };
    } finally {
      archive.close();
    }
  },
};
