import { type GraphQLError, type GraphQLSchema, getVariableValues, type OperationDefinitionNode } from 'graphql';
import type { Variables } from './cost.js';

/** Longer than any name in the schema, so that cutting a string here never changes whether its type takes it. */
const LONGEST_QUOTED = 1024;
/** Deeper than any input type goes, and than an error quotes. */
const DEEPEST = 16;

/**
 * The first fault in variables that hold a long string. graphql-js quotes a bad value whole in each of its errors, and
 * compares it with every name that it might suggest, which takes seconds for megabytes. So it is shown their starts.
 */
export function faultInLongVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Variables,
): GraphQLError | undefined {
  if (!holdsLongString(variables, DEEPEST)) return undefined;
  const short = abridged(variables, DEEPEST) as Variables;
  return getVariableValues(schema, variableDefinitions, short, { maxErrors: 1 }).errors?.[0];
}

export function abridge(text: string, length = LONGEST_QUOTED): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

function holdsLongString(value: unknown, depth: number): boolean {
  if (typeof value === 'string') return value.length > LONGEST_QUOTED;
  if (typeof value !== 'object' || value === null || depth === 0) return false;
  if (Array.isArray(value)) return value.some((item) => holdsLongString(item, depth - 1));
  for (const name in value) {
    if (name.length > LONGEST_QUOTED || holdsLongString((value as Variables)[name], depth - 1)) return true;
  }
  return false;
}

function abridged(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return abridge(value);
  if (typeof value !== 'object' || value === null || depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => abridged(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [abridge(name), abridged(item, depth - 1)]));
}
