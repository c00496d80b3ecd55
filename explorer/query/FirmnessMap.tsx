import { useState } from 'preact/hooks';
import type { Firmness } from '../api/graphs.js';
import { demandOf, firmness } from '../parts/words.js';

interface Props {
  /** The query's strongest values, by rising λ. */
  skyline: Firmness[];
  /** Entry i is the graph's largest k at λ = i + 1, as far as it is known. */
  outline: number[];
  /** Lacks a value that is left to the server, until a search has found one. */
  chosen: Partial<Firmness>;
  onChoose: (firmness: Firmness) => void;
}

const [WIDTH, HEIGHT, LEFT, BOTTOM, TOP, RIGHT] = [272, 196, 28, 20, 14, 14];
const ROUND = [1, 2, 5, 10, 20, 50, 100, 200, 500];
const STEPS: Record<string, [k: number, lambda: number]> = {
  ArrowUp: [1, 0],
  ArrowDown: [-1, 0],
  ArrowRight: [0, 1],
  ArrowLeft: [0, -1],
};

const range = (least: number, most: number) => Array.from({ length: most - least + 1 }, (_, i) => least + i);
const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);

/** λ runs across and k upwards. Cells that get too small to see merge into a staircase. */
export function FirmnessMap({ skyline, outline, chosen: { k, lambda }, onChoose }: Props) {
  const chosen = k && lambda ? { k, lambda } : undefined;
  const [pointed, setPointed] = useState<Firmness>();
  const largestK = (lambda: number) => skyline.find((point) => point.lambda >= lambda)?.k ?? 0;
  const mostK = axisEnd(largestK(1), outline[0] ?? 0, 4);
  const mostLambda = axisEnd(skyline.at(-1)?.lambda ?? 0, outline.filter((k) => k >= 2).length, 2);
  // Most of what happens among hundreds of layers happens at small λ, so a long axis is logarithmic.
  const isLong = mostLambda > 30;
  const scaled = (lambda: number) => (isLong ? Math.log(lambda + 0.5) : lambda - 0.5);
  const x = (lambda: number) => LEFT + ((WIDTH - LEFT - RIGHT) * scaled(lambda)) / scaled(mostLambda + 0.5);
  const cellWidth = (lambda: number) => x(lambda + 0.5) - x(lambda - 0.5);
  const middle = (lambda: number) => x(lambda - 0.5) + cellWidth(lambda) / 2;
  const cellHeight = (HEIGHT - TOP - BOTTOM) / (mostK - 1);
  const y = (k: number) => HEIGHT - BOTTOM - (k - 1.5) * cellHeight;
  const within = (k: number, lambda: number) => ({ k: clamp(k, 2, mostK), lambda: clamp(lambda, 1, mostLambda) });

  function staircase(height: (lambda: number) => number): string {
    const steps = range(1, mostLambda).map(
      (lambda) => `V${y(clamp(height(lambda), 1, mostK) + 0.5)}H${x(lambda + 0.5)}`,
    );
    return `M${LEFT} ${y(1.5)}${steps.join('')}V${y(1.5)}z`;
  }

  function cellAt({ currentTarget, clientX, clientY }: MouseEvent): Firmness {
    const box = (currentTarget as Element).getBoundingClientRect();
    const [across, down] = [clientX - box.left, clientY - box.top].map((offset) => (offset * WIDTH) / box.width);
    const lambda = range(1, mostLambda).find((lambda) => across < x(lambda + 0.5)) ?? mostLambda;
    return within(Math.floor((y(1.5) - down) / cellHeight) + 2, lambda);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    const [up, right] = STEPS[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
    onChoose(within(k ? k + up : 2, lambda ? lambda + right : 1));
  }

  function frame({ k, lambda }: Firmness, kind: string) {
    if (k > mostK || lambda > mostLambda) return null;
    const [width, height] = [Math.max(9, cellWidth(lambda) - 2), Math.max(9, cellHeight - 2)];

    return (
      <rect class={kind} x={middle(lambda) - width / 2} y={y(k) - height / 2} width={width} height={height} rx={3} />
    );
  }

  const columns = range(1, mostLambda - 1)
    .filter((lambda) => cellWidth(lambda) >= 6)
    .map((lambda) => `M${x(lambda + 0.5)} ${TOP}V${y(1.5)}`);
  const rows = cellHeight < 5 ? [] : range(2, mostK - 1).map((k) => `M${LEFT} ${y(k + 0.5)}H${WIDTH - RIGHT}`);
  return (
    <div class="map">
      <div
        role="application"
        aria-label="Map of k and λ. Up and down change k; left and right change λ."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys
        tabIndex={0}
        onKeyDown={onKeyDown}
        onClick={(event) => onChoose(cellAt(event))}
        onMouseMove={(event) => setPointed(cellAt(event))}
        onMouseLeave={() => setPointed(undefined)}
      >
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
          <path class="nowhere" d={staircase(() => mostK)} />
          <path class="elsewhere" d={staircase((lambda) => outline[lambda - 1] ?? 0)} />
          <path class="answered" d={staircase(largestK)} />
          <path class="grid" d={[...columns, ...rows].join('')} />
          {(isLong ? ROUND.filter((lambda) => lambda <= mostLambda) : ticks(1, mostLambda)).map((lambda) => (
            <text key={lambda} x={middle(lambda)} y={HEIGHT - 6} text-anchor="middle">
              {lambda}
            </text>
          ))}
          {ticks(2, mostK).map((k) => (
            <text key={k} x={LEFT - 6} y={y(k) + 4} text-anchor="end">
              {k}
            </text>
          ))}
          <text class="axis" x={LEFT - 6} y={9} text-anchor="end">
            k
          </text>
          <text class="axis" x={WIDTH} y={HEIGHT - 6} text-anchor="end">
            λ
          </text>
          {pointed && frame(pointed, 'pointed')}
          {pointed && (
            <text class="readout" x={WIDTH - RIGHT} y={9} text-anchor="end">
              {firmness(pointed)}
            </text>
          )}
          {chosen && frame(chosen, 'chosen')}
        </svg>
      </div>
      <p class="legend hint">
        <span class="answered">Has an answer</span>
        {outline.some((k, i) => k > Math.max(1, largestK(i + 1))) && (
          <span class="elsewhere">Only for other vertices</span>
        )}
      </p>
      <p class="hint" aria-live="polite">
        {chosen
          ? `(${k}, ${lambda})${chosen.k <= largestK(chosen.lambda) ? '' : ' has no answer'}: ${demandOf(chosen)}.`
          : skyline.length > 0
            ? 'Click a blue cell.'
            : 'No cell has an answer.'}
      </p>
    </div>
  );
}

/** An axis shows the graph's reach too, unless that would squeeze the query's own into a corner. */
function axisEnd(ofQuery: number, ofGraph: number, least: number): number {
  return Math.max(least, ofQuery, Math.min(ofGraph || ofQuery + 1, Math.max(12, Math.ceil(1.5 * ofQuery))));
}

function ticks(least: number, most: number): number[] {
  const step = ROUND.find((step) => (most - least) / step < 10) ?? 1000;
  return range(least, most).filter((value) => value % step === 0 || (value === least && step > 5));
}
