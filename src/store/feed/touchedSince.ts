import type { GraphReader } from '../versions/graphReader.js';
import { isEmpty, readChanges } from './changes.js';
import { areEdgesAlone, touchedVertices } from './touched.js';

/** Beyond so many, reading everything again is the cheaper proof. */
const MOST_TOUCHED = 5000;

/**
 * Every vertex whose edges another program may have changed between the reader's version and its last read.
 * Null where the feed cannot tell.
 */
export async function touchedSince(reader: GraphReader): Promise<Set<string> | null> {
  const { feed, definition } = reader.version;
  // A slice's edges rest on properties that the rules leave out.
  if (!feed || definition.sliced) return null;
  return reader.readFeed(async (context) => {
    const changes = await readChanges(context, feed);
    if (!changes || isEmpty(changes)) return changes && new Set<string>();
    const keys = await touchedVertices(context, feed, changes, { most: MOST_TOUCHED, bothEnds: true });
    // A commit during those walks may have hidden a vertex from them.
    const later = keys && (await readChanges(context, changes.reached));
    const sure = later && (isEmpty(later) || (areEdgesAlone(context, changes) && later.vertices.length === 0));
    return sure ? keys : null;
  });
}
