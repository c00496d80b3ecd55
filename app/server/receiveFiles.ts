import { PassThrough, type Writable } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { badInput, quote } from '../../src/core/error.js';
import type { InputFile } from '../../src/formats/readOptions.js';
import type { UploadFolder } from './uploadFolder.js';

export interface Received {
  readonly files: InputFile[];
  readonly attributes?: InputFile;
}

/** Streams a form's files, or a raw body, into `folder`. A failure leaves the connection open for the answer. */
export async function receiveFiles(
  request: Request,
  filename: string | undefined,
  folder: UploadFolder,
  signal: AbortSignal,
): Promise<Received> {
  signal.throwIfAborted();
  folder.checkRoom(Number(request.headers['content-length'] ?? 0));
  const multipart = /^multipart\//i.test(request.headers['content-type'] ?? '');
  if (multipart && filename !== undefined) throw badInput('`filename` is for a raw body. A form names its own files.');
  const { sink, received } = multipart ? formSink(request, folder) : rawSink(filename || 'upload', folder);
  const stop = () => sink.destroy(signal.reason);
  signal.addEventListener('abort', stop);
  request.pipe(sink);
  try {
    return await received;
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    signal.removeEventListener('abort', stop);
    request.unpipe(sink);
    sink.destroy();
  }
}

interface Sink {
  readonly sink: Writable;
  readonly received: Promise<Received>;
}

function rawSink(name: string, folder: UploadFolder): Sink {
  // Its errors come out of `save`.
  const sink = new PassThrough().on('error', () => {});
  return { sink, received: folder.save(name, sink).then((file) => ({ files: [file] })) };
}

function formSink({ headers }: Request, folder: UploadFolder): Sink {
  const malformed = (error: unknown) => badInput(`The form cannot be read: ${(error as Error).message}.`);
  let sink: busboy.Busboy;
  try {
    sink = busboy({ headers, defParamCharset: 'utf8', limits: { fieldSize: 0 } });
  } catch (error) {
    throw malformed(error);
  }
  const received = new Promise<Received>((resolve, reject) => {
    const parts: Record<string, Promise<InputFile>[]> = { file: [], attributes: [] };
    const refusePart = (part = '') =>
      reject(
        badInput(
          `The form's part ${quote(part)} is not expected. Send files named "file", and at most one named ` +
            '"attributes", each with a filename. Options go in the URL.',
        ),
      );
    sink.on('file', (part, content, { filename }) => {
      // The form's own error says the same.
      content.on('error', () => {});
      if (sink.destroyed) return;
      if (part !== 'file' && (part !== 'attributes' || parts.attributes.length > 0)) return refusePart(part);
      const saved = folder.save(filename || part, content);
      saved.catch((error) => reject(sink.errored ? malformed(sink.errored) : error));
      parts[part].push(saved);
    });
    sink.on('field', refusePart);
    sink.on('error', (error) => reject(malformed(error)));
    sink.on('finish', () => {
      if (parts.file.length === 0) return reject(badInput('The form has no part named "file".'));
      Promise.all([Promise.all(parts.file), parts.attributes[0]]).then(
        ([files, attributes]) => resolve({ files, attributes }),
        reject,
      );
    });
  });
  return { sink, received };
}
