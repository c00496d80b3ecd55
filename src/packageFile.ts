import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const above = dirname(dirname(fileURLToPath(import.meta.url)));
/** This file runs from dist/src, and from src under the tests. */
const root = basename(above) === 'dist' ? dirname(above) : above;

/** The full path of a file that ships with the package. */
export function packageFile(path: string): string {
  return join(root, path);
}
