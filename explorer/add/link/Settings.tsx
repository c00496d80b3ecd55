import { type Catalog, describeTypes } from '../../api/database.js';
import { Choices, Tick } from '../../parts/fields.js';
import { useRefusal } from '../../session/session.js';
import { useLoad } from '../../state/useLoad.js';
import { CONTROLS } from './controls.js';
import { alwaysShown, type Draft } from './draft.js';
import { propertiesOf } from './LayerFields.js';
import { labelsOf, typesOf } from './ways.js';

interface Props {
  draft: Draft;
  catalog: Catalog;
  set: (changed: Partial<Draft>) => void;
}

/** What is done with the properties, and with the index. */
export function Settings({ draft, catalog, set }: Props) {
  const { kinds, layers, shownProperties } = draft;
  const cannotStore = useRefusal('STORE');
  const typeNames = [...new Set(layers.flatMap(typesOf))];
  const types = useLoad(shownProperties ? typeNames : null, (signal) => describeTypes(typeNames, signal)).latest ?? [];
  const labelled = (labels: string[]) => catalog.labels.filter(({ name }) => labels.includes(name));
  const vertices = labelled(kinds.map(({ label }) => label));
  const everything = [...vertices, ...labelled(layers.flatMap(labelsOf)), ...types];
  return (
    <fieldset class="stack step">
      <legend>Properties and index</legend>
      <Choices
        label={CONTROLS.attributeProperties}
        none="no property"
        value={draft.attributeProperties ?? []}
        options={propertiesOf(vertices).map(({ name }) => name)}
        onChange={(attributeProperties) => set({ attributeProperties })}
      />
      <Tick
        label="Hide properties from those who search this graph"
        value={Boolean(shownProperties)}
        onChange={(hides) => set({ shownProperties: hides ? [] : undefined })}
      />
      {shownProperties && (
        <Choices
          label={CONTROLS.shownProperties}
          none="none but the key"
          fixed={alwaysShown(draft)}
          value={shownProperties}
          options={propertiesOf(everything).map(({ name }) => name)}
          onChange={(shownProperties) => set({ shownProperties })}
        />
      )}
      {!cannotStore && (
        <Tick
          label="Store the index in properties of these nodes, so that it survives a restart"
          value={draft.indexStorage !== 'MEMORY'}
          onChange={(onNodes) => set({ indexStorage: onNodes ? 'NODES' : 'MEMORY' })}
        />
      )}
      <Tick
        label="Keep the index fresh, even while nobody searches"
        value={Boolean(draft.follow)}
        onChange={(follow) => set({ follow })}
      />
    </fieldset>
  );
}
