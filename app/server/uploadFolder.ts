import { createWriteStream, rmSync } from 'node:fs';
import { lstat, mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { TEMPORARY_PREFIX } from '../../src/formats/limits.js';
import type { InputFile } from '../../src/formats/readOptions.js';
import { MEGABYTE, overLimit, type RequestLimits } from './serverSettings.js';

/** Even an empty file takes this much of a disk. */
const BLOCK_BYTES = 4096;
const ABANDONED_MILLISECONDS = 24 * 3600 * 1000;

const open = new Set<UploadFolder>();
process.on('exit', () => {
  for (const { path } of open) rmSync(path, { recursive: true, force: true });
});

/** One upload's files, in a temporary folder that only this user can read. */
export class UploadFolder {
  private bytes = 0;
  private readonly writes: Promise<unknown>[] = [];

  private constructor(
    readonly path: string,
    private readonly limits: RequestLimits,
  ) {
    open.add(this);
  }

  static async create(limits: RequestLimits): Promise<UploadFolder> {
    return new UploadFolder(await mkdtemp(join(tmpdir(), TEMPORARY_PREFIX)), limits);
  }

  /** Throws unless this many more bytes fit. The limit is on all uploads together, so it bounds the disk in use. */
  checkRoom(bytes: number): void {
    const most = this.limits.uploadMegabytes * MEGABYTE;
    if (this.bytes + bytes > most) throw overLimit(this.limits, 'uploadMegabytes', 'The upload is too large');
    let held = bytes;
    for (const folder of open) held += folder.bytes;
    if (held > most) {
      throw overLimit(this.limits, 'uploadMegabytes', 'Try again later: the uploads under way are too large together');
    }
  }

  /** The client's name for the file is never part of a path. */
  async save(name: string, content: AsyncIterable<Buffer>): Promise<InputFile> {
    this.take(BLOCK_BYTES);
    const path = join(this.path, String(this.writes.length));
    // One after another, as they arrive: a form of thousands of small files must not open them all at once.
    const written = Promise.resolve(this.writes.at(-1)).then(() =>
      pipeline(this.counted(content), createWriteStream(path)),
    );
    this.writes.push(written);
    await written;
    return { path, name };
  }

  async remove(): Promise<void> {
    await Promise.allSettled(this.writes);
    await rm(this.path, { recursive: true, force: true, maxRetries: 3 }).finally(() => open.delete(this));
  }

  private async *counted(content: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of content) {
      this.take(chunk.length);
      yield chunk;
    }
  }

  private take(bytes: number): void {
    this.checkRoom(bytes);
    this.bytes += bytes;
  }
}

/** Removes what killed servers have left. Another user's folder cannot be removed, and is none of our business. */
export async function removeAbandonedUploads(): Promise<void> {
  const names = await readdir(tmpdir()).catch(() => []);
  await Promise.allSettled(
    names
      .filter((name) => name.startsWith(TEMPORARY_PREFIX))
      .map(async (name) => {
        const path = join(tmpdir(), name);
        if (Date.now() - (await lstat(path)).mtimeMs > ABANDONED_MILLISECONDS) await rm(path, { recursive: true });
      }),
  );
}
