import { useMemo, useState } from 'preact/hooks';
import { type Database, type GraphLinkInput, type Label, type LayerInput, linkGraph } from '../api/database.js';
import { buildIndex } from '../api/jobs.js';
import { Failure } from '../parts/Failure.js';
import { useAction } from '../state/useAction.js';
import { LinkPreview } from './LinkPreview.js';
import { type AddingProps, freeName } from './newGraph.js';
import { WayChoice } from './WayChoice.js';
import { waysBetween } from './ways.js';

export function LinkForm({
  label,
  labels,
  relationshipTypes,
  taken,
  onAdded,
}: AddingProps & Database & { label: Label }) {
  const ways = useMemo(
    () => waysBetween(label.name, { labels, relationshipTypes }),
    [label, labels, relationshipTypes],
  );
  const properties = label.properties.map(({ name }) => name);
  const [chosen, setChosen] = useState<(LayerInput | undefined)[]>(() => ways.map(() => undefined));
  const [fields, setFields] = useState(() => firstGuess(label.name, properties, taken));
  const set = (changed: Partial<GraphLinkInput>) => setFields({ ...fields, ...changed });
  const input = { ...fields, layers: chosen.filter((layer) => layer !== undefined) };
  const { attributeProperties } = fields;
  const linking = useAction();

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    void linking.run(async () => {
      await linkGraph(input);
      // The graph works without its index, and its page offers the build again.
      await buildIndex(input.name).catch(() => {});
      onAdded(input.name);
    });
  }

  const options = properties.map((name) => (
    <option key={name} value={name}>
      {name}
    </option>
  ));
  return (
    <form class="beside" onSubmit={onSubmit}>
      <div class="stack">
        <div class="fields">
          <label class="field">
            Unique key
            <select
              value={fields.keyProperty}
              onChange={({ currentTarget }) => set({ keyProperty: currentTarget.value })}
            >
              {options}
            </select>
          </label>
          <label class="field">
            Name to show
            <select
              value={fields.nameProperty ?? ''}
              onChange={({ currentTarget }) => set({ nameProperty: currentTarget.value || null })}
            >
              <option value="">the key</option>
              {options}
            </select>
          </label>
          <label class="field">
            Graph name
            <input required value={fields.name} onInput={({ currentTarget }) => set({ name: currentTarget.value })} />
          </label>
        </div>
        <fieldset>
          <legend>Which ways join them? Each makes a layer.</legend>
          {ways.length === 0 && <p class="hint">No relationship touches these nodes. Pick another label.</p>}
          <ul class="ways">
            {ways.map((way, i) => (
              <WayChoice
                key={way.name}
                way={way}
                layer={chosen[i]}
                onChange={(layer) => setChosen(chosen.with(i, layer))}
              />
            ))}
          </ul>
        </fieldset>
        <fieldset>
          <legend>Which properties should attributed search compare?</legend>
          <div class="pills">
            {properties.map((name) => (
              <label key={name}>
                <input
                  type="checkbox"
                  checked={attributeProperties.includes(name)}
                  onChange={({ currentTarget: { checked } }) =>
                    set({
                      attributeProperties: checked
                        ? [...attributeProperties, name]
                        : attributeProperties.filter((other) => other !== name),
                    })
                  }
                />
                {name}
              </label>
            ))}
          </div>
        </fieldset>
      </div>
      <LinkPreview input={input} />
      <footer>
        <Failure error={linking.error} />
        <label class="inline">
          <input
            type="checkbox"
            checked={fields.indexStorage === 'NODES'}
            onChange={({ currentTarget }) => set({ indexStorage: currentTarget.checked ? 'NODES' : 'MEMORY' })}
          />
          Store the index in properties of these nodes, so that it survives a restart
        </label>
        <button type="submit" class="primary" disabled={input.layers.length === 0 || linking.busy}>
          {linking.busy ? 'Linking…' : 'Link and index'}
        </button>
      </footer>
    </form>
  );
}

function firstGuess(label: string, properties: string[], taken: string[]): Omit<GraphLinkInput, 'layers'> {
  const like = (...patterns: RegExp[]) =>
    patterns.flatMap((pattern) => properties.filter((name) => pattern.test(name))).at(0);
  const nameProperty = like(/^(name|title)$/i, /name$/i) ?? null;
  return {
    name: freeName(label, taken),
    label,
    keyProperty: like(/^(id|key|uuid)$/i, /(_id|Id|ID)$/) ?? nameProperty ?? properties[0],
    nameProperty,
    attributeProperties: [],
    indexStorage: 'MEMORY',
  };
}
