// The properties that a graph can be sliced by in time.
import { periodName } from '../../core/calendar.js';
import { compareKeys, RESERVED_PREFIX } from '../../core/names.js';
import { dateReader, looksLikeYearLast } from '../conditions/dateFormat.js';
import { numberOf } from '../conditions/numberOf.js';
import { dateOfText, type Span, withFormat } from '../conditions/time.js';
import type { Condition, Definition, LayerDefinition } from '../definition.js';
import { type Elements, patternOf } from '../linking/catalog.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { statement } from '../neo4j/statement.js';
import { partsOf } from './wayParts.js';

const SAMPLE = 1000n;
/** Tried on text that the definition gives no format for. */
const FORMATS = [
  ...[...'/-.'].flatMap((mark) => [`dd${mark}MM${mark}yyyy`, `MM${mark}dd${mark}yyyy`]),
  ...['dd MMM yyyy', 'dd-MMM-yyyy', 'MMM dd, yyyy'],
];
/** Numbers pass for epoch seconds under a name like these, and from 1980 to 2100. */
const SECONDS = {
  name: /[Tt]ime|[Dd]ate|TIME|DATE|(At|On|_at|_on)$|^(at|on|ts|when)$/,
  from: 315_532_800,
  to: 4_102_444_800,
};

export interface DateProperty {
  readonly property: string;
  readonly dateFormat: string | null;
  /** By their names in the definition. */
  readonly layers: readonly string[];
  /** What has it. */
  readonly among: readonly Elements[];
}

/** ISO days, both included. */
export interface DateRange {
  readonly earliest: string;
  readonly latest: string;
}

type Found = { layers: Set<string>; among: Map<string, Elements>; values: unknown[] };

/** By name, as a sample shows them. */
export async function findDateProperties(runner: StatementRunner, definition: Definition): Promise<DateProperty[]> {
  const samples = new Map<string, [property: string, values: unknown[]][]>();
  const found = new Map<string, Found>();
  for (const layer of definition.origin === 'LINKED' ? definition.layers : []) {
    const { hops, between } = partsOf(definition, layer);
    for (const elements of [...hops, ...between].flatMap(({ kind, names }) =>
      names.map((name) => ({ kind, names: [name] })),
    )) {
      const name = JSON.stringify(elements);
      const query = statement(
        'slices/sampleValues',
        { sample: SAMPLE, reserved: RESERVED_PREFIX },
        { elements: patternOf(elements) },
      );
      if (!samples.has(name)) samples.set(name, await runner.rows(query));
      for (const [property, values] of samples.get(name) ?? []) {
        if (definition.shownProperties?.includes(property) === false) continue;
        const all: Found = found.get(property) ?? { layers: new Set(), among: new Map(), values: [] };
        if (!all.among.has(name)) all.values.push(...values);
        all.among.set(name, elements);
        all.layers.add(layer.name);
        found.set(property, all);
      }
    }
  }
  const properties = [...found].flatMap(([property, { layers, among, values }]) => {
    const spelling = spellingOf(definition, property, values);
    return spelling ? [{ property, ...spelling, layers: [...layers], among: [...among.values()] }] : [];
  });
  return properties.sort((a, b) => compareKeys(a.property, b.property));
}

/** It reads every value, also of what is no part of the graph. Null where none is a date. */
export async function readDateRange(
  runner: StatementRunner,
  { property, dateFormat, among }: DateProperty,
): Promise<DateRange | null> {
  const dateOf = withFormat(dateFormat ?? undefined);
  const parameters = { property, formatted: dateFormat !== null, oneWord: dateFormat?.includes(' ') === false };
  let [earliest, latest] = [Infinity, -Infinity];
  for (const elements of among) {
    await runner.stream(statement('slices/extremes', parameters, { elements: patternOf(elements) }), (values) => {
      for (const [start] of values.flatMap((value): Span[] => [dateOf(value)].filter((date) => date !== null)))
        [earliest, latest] = [Math.min(earliest, start), Math.max(latest, start)];
    });
  }
  const day = (seconds: number) => periodName([seconds, seconds], 'DAY');
  return earliest <= latest ? { earliest: day(earliest), latest: day(latest) } : null;
}

/** The formats in which these layers read this property as a date, each once. Undefined, for ISO and the like, comes last. */
export function declaredFormats(layers: readonly LayerDefinition[], property: string): (string | undefined)[] {
  const uses = layers.flatMap((layer) => [
    ...(layer.splitEvery && layer.splitBy === property ? [layer] : []),
    ...(layer.overlap?.dateFormat && [layer.overlap.start, layer.overlap.end].includes(property)
      ? [layer.overlap]
      : []),
    ...(layer.where ?? []).filter((condition) => condition.property === property && isAboutDates(condition)),
  ]);
  return [...new Set(uses.map(({ dateFormat }) => dateFormat))].sort();
}

export function isAboutDates({ equals, atLeast, atMost, withinDays, dateFormat, in: among = [] }: Condition): boolean {
  const isDate = (operand: unknown) => typeof operand === 'string' && dateOfText(operand, true) !== null;
  return withinDays !== undefined || dateFormat !== undefined || [equals, atLeast, atMost, ...among].some(isDate);
}

/** Null where most of the values are no dates, or where they could be read day first and month first alike. */
function spellingOf(definition: Definition, property: string, values: readonly unknown[]) {
  const declared = declaredFormats(definition.layers, property);
  // Where layers differ, a slice takes each one's own.
  if (declared.length > 0) return { dateFormat: (declared.length === 1 && declared[0]) || null };
  const texts = values.filter(looksLikeYearLast) as string[];
  const formats = texts.length > 0 ? FORMATS.filter((format) => texts.every(dateReader(format))) : [];
  const dateFormat = formats.length === 1 ? formats[0] : undefined;
  const dateOf = withFormat(dateFormat);
  const dates = values.filter((value) => {
    const number = numberOf(value);
    const mayBeSeconds =
      number === null || (SECONDS.name.test(property) && number >= SECONDS.from && number < SECONDS.to);
    return mayBeSeconds && dateOf(value) !== null;
  });
  return 2 * dates.length > values.length ? { dateFormat: dateFormat ?? null } : null;
}
