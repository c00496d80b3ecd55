import type { WorkMonitor } from '../src/core/workMonitor.js';
import { printable } from '../src/formats/report.js';

export interface ProgressBar extends WorkMonitor {
  /** Takes the bar off the screen. Call it before printing; further progress brings the bar back. */
  clear(): void;
}

type Output = Pick<NodeJS.WriteStream, 'write'> & { isTTY?: boolean; columns?: number };

const BAR_WIDTH = 24;
/** Milliseconds before the first sign of progress, and between two. */
const ON_A_TERMINAL = { first: 400, next: 100 };
const IN_A_LOG = { first: 10_000, next: 10_000 };

/**
 * Shows long work on stderr: a bar on a terminal, and elsewhere a plain line every ten seconds.
 * It draws when it is called, not on a timer, so it moves during synchronous work too.
 */
export function progressBar(output: Output = process.stderr, now = () => performance.now()): ProgressBar {
  const terminal = output.isTTY === true && process.env.TERM !== 'dumb';
  const pace = terminal ? ON_A_TERMINAL : IN_A_LOG;
  let due = now() + pace.first;
  let drawn = false;
  return {
    spend() {},
    progress(phase, fraction) {
      if (now() < due) return;
      due = now() + pace.next;
      const done = Math.min(1, Math.max(0, fraction || 0));
      const percent = `${Math.floor(100 * done)}%`;
      if (!terminal) {
        output.write(`${printable(phase)}: ${percent}\n`);
        return;
      }
      const bar = '█'.repeat(Math.round(BAR_WIDTH * done)).padEnd(BAR_WIDTH, '░');
      const line = `${bar} ${percent.padStart(4)} ${printable(phase)}`;
      output.write(`\r${line.slice(0, (output.columns || 80) - 1)}\x1b[K`);
      drawn = true;
    },
    clear() {
      if (drawn) output.write('\r\x1b[K');
      drawn = false;
    },
  };
}
