// A file of linked graphs' definitions, for `link FILE` and `serve --graphs FILE`.
import { readFileSync } from 'node:fs';
import { assertInputObjectType, buildSchema, coerceInputValue } from 'graphql';
import { typeDefs } from '../../resolvers/index.js';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';
import { inputOf, type LinkInput, type Survey } from '../../src/service/linking.js';
import type { Service } from '../../src/service/service.js';

/** A JSON list of `GraphLinkInput`, or a single one, checked as the API would check it. */
export function readGraphsFile(path: string): LinkInput[] {
  const type = assertInputObjectType(buildSchema(typeDefs.join('\n')).getType('GraphLinkInput'));
  return [readJson(path)].flat().map(
    (entry, place) =>
      coerceInputValue(entry, type, (field, _value, error) => {
        throw faultIn(path, place, field, error.message);
      }) as LinkInput,
  );
}

/** Links every graph of the file or none, and says what would make each quicker. */
export async function linkAll(
  service: Service,
  path: string,
  inputs: readonly LinkInput[],
  { say, signal, replace }: { say(line: string): void; signal: AbortSignal; replace?: boolean },
): Promise<void> {
  const { linking, changes } = service;
  const surveys: Survey[] = [];
  const linked: Survey[] = [];
  const undo = async ({ definition, replaces }: Survey) => {
    const before = replaces && inputOf(replaces);
    if (before) await linking.link(await linking.survey(before, 'EXISTING', undefined, 'jobTimeoutSeconds'));
    else await changes.delete(definition.name, false);
  };
  try {
    for (const input of inputs)
      surveys.push(await linking.survey(input, replace ? 'ANY' : 'NEW', signal, 'jobTimeoutSeconds'));
    for (const survey of surveys) {
      signal.throwIfAborted();
      await linking.link(survey, signal);
      linked.push(survey);
    }
  } catch (error) {
    for (const survey of linked.toReversed())
      await undo(survey).catch(() => say(`${quote(survey.definition.name)} could not be put back as it was.`));
    const place = surveys.length < inputs.length ? surveys.length : linked.length;
    throw error instanceof FirmTrussError && error.field ? faultIn(path, place, error.field, error.message) : error;
  }
  for (const { name } of inputs) {
    for (const advice of await service.linking.advice(await service.graph(name), signal)) say(advice);
  }
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw badInput(code ? `Cannot read ${quote(path)} (${code}).` : `${quote(path)} is not JSON: ${message}`);
  }
}

function faultIn(path: string, place: number, field: readonly (string | number)[], message: string): FirmTrussError {
  return badInput(`${quote(path)}, graph ${place + 1}${field.length > 0 ? `, at ${field.join('.')}` : ''}: ${message}`);
}
