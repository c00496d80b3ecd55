// Copying, escaping and encoding an export of 100 MB would stall the main thread for a second. So a worker does that,
// the result holds a short stand-in, and the bytes take its place as the response is sent.
import { randomUUID } from 'node:crypto';
import type { Response } from 'express';

/** Gives a function that takes a JSON string in UTF-8, and returns what a resolver should give for it. */
export function embedderFor(response: Response): (json: Uint8Array) => string {
  const values: Uint8Array[] = [];
  let prefix: string | undefined;
  const send = (body: string) => {
    const pieces = body
      .split(new RegExp(`"${prefix}(\\d+)"`))
      .map((piece, i) => (i % 2 === 0 ? Buffer.from(piece) : values[Number(piece)]));
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    response.setHeader('content-length', length);
    for (const piece of pieces) response.write(piece);
    return response.end();
  };
  return (json) => {
    prefix ??= `${randomUUID()}-`;
    response.send = send;
    return `${prefix}${values.push(json) - 1}`;
  };
}
