const LARGEST_INT = 2 ** 31 - 1;

/** For a count of what is in Neo4j, which may be more than GraphQL's Int holds. An `exact…` field stands beside it. */
export function asInt(count: number): number {
  return Math.min(count, LARGEST_INT);
}
