import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badInput, FirmTrussError } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { ByteBudget, refuseBomb, startOf } from '../input/bytes.js';
import { baseName, type SourceFile } from '../input/sourceFile.js';
import { MAX_ARCHIVE_DEPTH, MAX_UNPACKED_FILES, TEMPORARY_PREFIX } from '../limits.js';
import type { ReadOptions } from '../readOptions.js';
import { figure } from '../report.js';
import type { Container } from './container.js';
import { parquet } from './parquet.js';
import { tar } from './tar.js';
import { zip } from './zip.js';

const CONTAINERS: readonly Container[] = [zip, tar, parquet];

/** Documents, pictures, programs and hidden files. */
const NO_DATA =
  /(^|\/)(\.[^./]|__MACOSX\/|~\$)|\.(pdf|docx?|pptx?|odt|rtf|md|rst|tex|bib|html?|png|jpe?g|gif|svg|eps|tiff?|py|r|rmd|m|jl|js|c|cpp|h|java|sh|ipynb|ya?ml|toml|ini|log|css)$|(^|\/)(readme|licen[cs]e|copying|citation|changelog|makefile|meta\.|ent\.)[^/]*$/i;

/** Turns containers into plain files, in a temporary folder. Their own names are never part of a path. */
export class Unpacker {
  /** The names of the members that were left packed. */
  readonly passedOver: string[] = [];
  private readonly budget: ByteBudget;
  private folder: string | undefined;
  private fileCount = 0;

  constructor(
    options: ReadOptions,
    private readonly monitor: WorkMonitor,
  ) {
    this.budget = new ByteBudget(options);
  }

  /** The files within `file`, or itself where it is no container. */
  async unpack(file: SourceFile): Promise<SourceFile[]> {
    const size = (await stat(file.path).catch(() => null))?.size ?? 0;
    let unpacked = 0;
    return this.filesIn(file, 0, (bytes) => {
      unpacked += bytes;
      this.budget.take(file.name, bytes);
      refuseBomb(file.name, unpacked, size);
      this.monitor.spend(bytes);
    });
  }

  async removeFiles(): Promise<void> {
    if (this.folder) await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private async filesIn(file: SourceFile, depth: number, count: (bytes: number) => void): Promise<SourceFile[]> {
    const start = await startOf(file);
    const container = CONTAINERS.find(({ recognises }) => recognises(start));
    if (!container) return [file];
    const overLimit = (cause: string) => new FirmTrussError('LIMIT_EXCEEDED', `${file.name}: ${cause}`);
    if (depth === MAX_ARCHIVE_DEPTH) throw overLimit(`Archives can nest ${MAX_ARCHIVE_DEPTH} deep at most.`);
    this.folder ??= await mkdtemp(join(tmpdir(), TEMPORARY_PREFIX));
    this.monitor.progress(`Unpacking ${file.name}`, 0);
    const files: SourceFile[] = [];
    try {
      for await (const { content, ...member } of container.members(file, count)) {
        if (++this.fileCount > MAX_UNPACKED_FILES)
          throw overLimit(`Archives can hold ${figure(MAX_UNPACKED_FILES)} files at most.`);
        if (!member.convertedFrom && NO_DATA.test(member.name.slice(file.name.length))) {
          this.passedOver.push(baseName(member.name));
          continue;
        }
        const saved = { ...member, path: join(this.folder, `${this.fileCount}`) };
        await writeFile(saved.path, counted(content(), count));
        files.push(...(member.convertedFrom ? [saved] : await this.filesIn(saved, depth + 1, count)));
      }
    } catch (error) {
      // The libraries throw plain errors at damaged data. A full disk is not the file's fault.
      if (error instanceof FirmTrussError || (error as NodeJS.ErrnoException).syscall === 'write') throw error;
      const cause = 'path' in Object(error) ? 'damaged' : String((error as Error).message).slice(0, 200);
      throw badInput(`${file.name}: This ${container.name} cannot be read (${cause}).`);
    }
    return files.length > 1 ? files.map((one) => ({ ...one, mayBeUnrelated: true })) : files;
  }
}

async function* counted(content: AsyncIterable<Uint8Array | string>, count: (bytes: number) => void) {
  for await (const chunk of content) {
    count(chunk.length);
    yield chunk;
  }
}
