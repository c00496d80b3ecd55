import { type Catalog, type Described, describeTypes, type LayerInput, type Property } from '../../api/database.js';
import { Failure } from '../../parts/Failure.js';
import { Choice, NumberField, TextField, Tick } from '../../parts/fields.js';
import { useLoad } from '../../state/useLoad.js';
import { Conditions, DateFormat, firstProperty, PropertyChoice, type Target } from './Conditions.js';
import { CONTROLS } from './controls.js';
import { isTemporal, mayBeText } from './operands.js';
import { RouteFields } from './RouteFields.js';
import { hopsOf, labelsOf, type Route, typesOf } from './ways.js';

const PERIODS = { DAY: 'day', WEEK: 'week', MONTH: 'month', QUARTER: 'quarter', YEAR: 'year' };

interface Props {
  layer: LayerInput;
  catalog: Catalog;
  vertexLabels: string[];
  onChange: (layer: LayerInput) => void;
}

const canOverlap = ({ path, through }: Route) => !path && through !== undefined;
const canSplit = (route: Route) => route.through !== undefined || hopsOf(route).length === 1;

/** Without the options that the new route has no control for. */
function rerouted(layer: LayerInput, { types, path, through }: Route): LayerInput {
  const route = { types, path, through };
  return {
    ...layer,
    ...route,
    ...(through === undefined && { maxShared: undefined, minShared: undefined }),
    ...(!canOverlap(route) && { overlap: undefined }),
    ...(!canSplit(route) && { splitBy: undefined, splitEvery: undefined, dateFormat: undefined }),
  };
}

export function propertiesOf(parts: { properties: Property[] }[]): Property[] {
  const all = parts.flatMap(({ properties }) => properties);
  return all.filter(({ name }, i) => all.findIndex((other) => other.name === name) === i);
}

export function LayerFields(props: Props) {
  const { layer, catalog, onChange } = props;
  const typeNames = typesOf(layer);
  const types = useLoad(typeNames, (signal) => describeTypes(typeNames, signal));
  return (
    <div class="stack">
      <TextField label={CONTROLS.name} value={layer.name} onChange={(name = '') => onChange({ ...layer, name })} />
      <RouteFields route={layer} catalog={catalog} onChange={(route) => onChange(rerouted(layer, route))} />
      <Failure error={types.error} retry={types.reload} />
      {types.latest && <Options {...props} described={types.latest} />}
    </div>
  );
}

/** `described` are the layer's relationship types. */
function Options({ layer, catalog, vertexLabels, described, onChange }: Props & { described: Described[] }) {
  const set = (changed: Partial<LayerInput>) => onChange({ ...layer, ...changed });
  const { through, minSum } = layer;
  const typeNames = typesOf(layer);
  const ofLabel = (label: string) => propertiesOf(catalog.labels.filter(({ name }) => name === label));
  const onRelationships = propertiesOf(described);
  const namesTypes = typeNames.length > 1 || [...(layer.where ?? []), minSum].some((part) => part?.on === typeNames[0]);
  const onTheWay: Target[] = [
    { title: namesTypes ? 'every relationship' : typeNames[0], properties: onRelationships },
    ...(namesTypes ? described : []).map(({ name, properties }) => ({ on: name, title: name, properties })),
    ...labelsOf(layer).map((on) => ({ on, title: on, properties: ofLabel(on) })),
  ];
  const atTheEnds = vertexLabels
    .filter((label) => !labelsOf(layer).includes(label))
    .map((on) => ({ on, title: on, properties: ofLabel(on) }));
  const summed: Target[] = [{ title: 'the whole way', properties: propertiesOf(onTheWay) }, ...onTheWay.slice(1)];
  const isNumeric = ({ types }: Property) => types.some((type) => type === 'INTEGER' || type === 'FLOAT');

  return (
    <>
      <h3>Which ways count</h3>
      <Conditions where={layer.where} targets={[...onTheWay, ...atTheEnds]} onChange={(where) => set({ where })} />
      {canOverlap(layer) && <Overlap layer={layer} properties={onRelationships} set={set} />}
      <h3>When a pair is joined</h3>
      <div class="fields">
        <NumberField
          label={CONTROLS.minCount}
          least={1}
          otherwise={1}
          value={layer.minCount}
          onChange={(minCount) => set({ minCount })}
        />
        {through !== undefined && (
          <>
            <NumberField
              label={CONTROLS.minShared}
              least={1}
              otherwise={1}
              value={layer.minShared}
              onChange={(minShared) => set({ minShared })}
            />
            <NumberField
              label={CONTROLS.maxShared}
              least={2}
              otherwise={1000}
              value={layer.maxShared}
              onChange={(maxShared) => set({ maxShared })}
            />
          </>
        )}
      </div>
      <Tick
        label={CONTROLS.minSum}
        value={Boolean(minSum)}
        onChange={(on) =>
          set({ minSum: on ? { ...firstProperty(summed, isNumeric), atLeast: Number.NaN } : undefined })
        }
      />
      {minSum && (
        <fieldset class="fields" aria-label="Total">
          <PropertyChoice
            targets={summed}
            value={minSum}
            onChange={(chosen) => set({ minSum: { ...minSum, ...chosen } })}
          />
          <NumberField
            label="Adds up to at least"
            value={minSum.atLeast}
            onChange={(atLeast = Number.NaN) => set({ minSum: { ...minSum, atLeast } })}
          />
        </fieldset>
      )}
      {minSum && layer.minCount !== undefined && <p class="hint">Either is enough: that many times, or that total.</p>}
      {canSplit(layer) && (
        <Split layer={layer} properties={through === undefined ? onRelationships : ofLabel(through)} set={set} />
      )}
    </>
  );
}

interface PartProps {
  layer: LayerInput;
  properties: Property[];
  set: (changed: Partial<LayerInput>) => void;
}

function Overlap({ layer: { overlap }, properties, set }: PartProps) {
  const names = properties.map(({ name }) => name);
  const like = (pattern: RegExp) => names.find((name) => pattern.test(name));
  const start = like(/^(start|from|since|begin|in$)/i) ?? properties.find(isTemporal)?.name ?? names[0] ?? 'start';
  const end = like(/^(end|to$|until|out$)/i) ?? start;
  const change = (changed: object) => set({ overlap: { start, end, ...overlap, ...changed } });
  return (
    <>
      <Tick
        label={CONTROLS.overlap}
        value={Boolean(overlap)}
        onChange={(on) => (on ? change({}) : set({ overlap: undefined }))}
      />
      {overlap && (
        <div class="fields">
          <Choice
            label="Starts at"
            open
            value={overlap.start}
            options={names}
            onChange={(start) => change({ start })}
          />
          <Choice label="Ends at" open value={overlap.end} options={names} onChange={(end) => change({ end })} />
          {(overlap.dateFormat || mayBeText(properties.find(({ name }) => name === overlap.start))) && (
            <DateFormat value={overlap.dateFormat} onChange={(dateFormat) => change({ dateFormat })} />
          )}
        </div>
      )}
    </>
  );
}

function Split({ layer: { splitBy, splitEvery, dateFormat }, properties, set }: PartProps) {
  const propertyOf = (name?: string) => properties.find((property) => property.name === name);
  return (
    <div class="fields">
      <Choice
        label={CONTROLS.splitBy}
        none="nothing"
        open
        value={splitBy}
        options={properties.map(({ name }) => name)}
        onChange={(splitBy) =>
          set({ splitBy, splitEvery: isTemporal(propertyOf(splitBy)) ? 'MONTH' : undefined, dateFormat: undefined })
        }
      />
      {splitBy !== undefined && (
        <Choice
          label={CONTROLS.splitEvery}
          none="value"
          value={splitEvery}
          options={PERIODS}
          onChange={(period) =>
            set({ splitEvery: period as LayerInput['splitEvery'], dateFormat: period && dateFormat })
          }
        />
      )}
      {splitEvery && (dateFormat || mayBeText(propertyOf(splitBy))) && (
        <DateFormat value={dateFormat} onChange={(dateFormat) => set({ dateFormat })} />
      )}
    </div>
  );
}
