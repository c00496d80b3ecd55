import { type DocumentNode, GraphQLError, Kind, parse, type SelectionSetNode } from 'graphql';
import { overLimit, type RequestLimits } from './serverSettings.js';

interface Size {
  depth: number;
  aliases: number;
  fields: number;
}

const NOTHING: Readonly<Size> = { depth: 0, aliases: 0, fields: 0 };

/**
 * Throws where a query's text is past a limit. This comes before validation, whose time grows with the square of the
 * fields, so it cannot assume a valid document. Other faults are left for validation to word.
 */
export function checkDocumentSize(text: string, limits: RequestLimits): void {
  const kilobytes = Math.ceil(Buffer.byteLength(text) / 1024);
  if (kilobytes > limits.queryKilobytes) {
    throw overLimit(limits, 'queryKilobytes', `Pass large values as variables: the query's text has ${kilobytes} KB`);
  }
  let size: Size;
  try {
    size = sizeOf(parse(text, { noLocation: true }));
  } catch (error) {
    if (error instanceof GraphQLError) return;
    throw error instanceof RangeError ? overLimit(limits, 'depth', 'The query is nested too deeply to read') : error;
  }
  const { depth, aliases, fields } = size;
  if (depth > limits.depth) throw overLimit(limits, 'depth', `The query is ${depth} fields deep`);
  if (aliases > limits.aliases) throw overLimit(limits, 'aliases', `The query has ${aliases} aliases`);
  if (fields > limits.fields) throw overLimit(limits, 'fields', `The query has ${fields} fields and fragments`);
}

/** As if each fragment were written out wherever it is spread, or once if it never is. */
function sizeOf({ definitions }: DocumentNode): Size {
  const bodies = definitions.filter((definition) => 'selectionSet' in definition);
  const fragments = bodies.filter((body) => body.kind === Kind.FRAGMENT_DEFINITION);
  const named = new Map(fragments.map(({ name, selectionSet }) => [name.value, selectionSet]));
  const known = new Map<SelectionSetNode, Size>();

  function measure(set: SelectionSetNode | undefined): Size {
    if (!set) return NOTHING;
    const measured = known.get(set);
    if (measured) return measured;
    // Ends a cycle of fragments.
    known.set(set, NOTHING);
    const size = { ...NOTHING, fields: set.selections.length };
    for (const selection of set.selections) {
      if (selection.kind === Kind.FIELD) {
        const inner = measure(selection.selectionSet);
        // Tools need introspection whatever the limit, and validation bounds its depth.
        const depth = selection.name.value.startsWith('__') ? 1 : 1 + inner.depth;
        add(size, { ...inner, depth, aliases: inner.aliases + (selection.alias ? 1 : 0) });
      } else {
        const spread = selection.kind === Kind.FRAGMENT_SPREAD;
        add(size, measure(spread ? named.get(selection.name.value) : selection.selectionSet));
      }
    }
    known.set(set, size);
    return size;
  }

  const total = { ...NOTHING };
  for (const { selectionSet } of [...bodies.filter((body) => body.kind === Kind.OPERATION_DEFINITION), ...fragments]) {
    if (!known.has(selectionSet)) add(total, measure(selectionSet));
  }
  return total;
}

function add(size: Size, part: Size): void {
  size.depth = Math.max(size.depth, part.depth);
  size.aliases += part.aliases;
  size.fields += part.fields;
}
