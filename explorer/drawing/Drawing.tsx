import type { RefObject } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Picture } from '../state/picture.js';
import type { Change, View } from '../state/view.js';
import type { Colours } from './colours.js';
import { meaningOf, partOf, usedMarks } from './legend.js';
import type { Lines } from './lines.js';
import { Scene } from './Scene.js';

interface Props {
  picture: Picture;
  lines: Lines;
  colours: Colours;
  view: View;
  change: Change;
  scene: RefObject<Scene>;
}

const KEYS: Record<string, (scene: Scene) => void> = {
  ArrowLeft: (scene) => scene.panBy(60, 0),
  ArrowRight: (scene) => scene.panBy(-60, 0),
  ArrowUp: (scene) => scene.panBy(0, 60),
  ArrowDown: (scene) => scene.panBy(0, -60),
  '+': (scene) => scene.zoomBy(1.4),
  '=': (scene) => scene.zoomBy(1.4),
  '-': (scene) => scene.zoomBy(1 / 1.4),
  '0': (scene) => scene.fit(),
};

const BUTTONS = [
  ['+', '+', 'Zoom in'],
  ['-', '−', 'Zoom out'],
  ['0', 'Fit', 'Fit the drawing'],
];

export function Drawing({ picture, lines, colours, view: { selected }, change, scene }: Props) {
  const container = useRef<HTMLDivElement>(null);
  const labels = useRef<HTMLCanvasElement>(null);
  const part = partOf(picture, lines);
  const [finished, setFinished] = useState<Lines>();

  useEffect(() => {
    const select = (keys: string[]) => change({ selected: keys });
    const made = new Scene(container.current as HTMLElement, labels.current as HTMLCanvasElement, select);
    scene.current = made;
    return () => {
      scene.current = null;
      made.destroy();
    };
  }, [scene, change]);
  useEffect(() => {
    void scene.current?.show(picture, lines, colours).then((done) => done && setFinished(lines));
  }, [scene, picture, lines, colours]);
  useEffect(() => scene.current?.select(selected), [scene, selected]);

  const press = (key: string) => scene.current && KEYS[key](scene.current);
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') change({ selected: [] });
    if (!Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(event.key);
  }

  return (
    <>
      <div
        class="drawing"
        role="application"
        aria-label="Drawing of the answer. Arrow keys pan, plus and minus zoom, and 0 fits. Members lists its vertices."
        aria-busy={finished !== lines}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div class="graph" ref={container} />
        <canvas class="labels" ref={labels} />
      </div>
      <div class="caption">
        <p>
          {usedMarks(picture).map(([mark, meaning]) => (
            <span key={mark} class="key">
              <span class={mark === 'query' ? 'diamond' : `mark ${mark}`} /> {meaning}
            </span>
          ))}
          {meaningOf(picture, lines)}{' '}
          {part && (
            <>
              <strong>Only a part is drawn:</strong> {part}. Measures and data exports cover all of it.
            </>
          )}
        </p>
        <div class="buttons">
          {BUTTONS.map(([key, text, label]) => (
            <button key={key} type="button" aria-label={label} title={label} onClick={() => press(key)}>
              {text}
            </button>
          ))}
        </div>
      </div>
    </>
  );
}
