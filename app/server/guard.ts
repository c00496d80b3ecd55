// Holds a GraphQL request to its token's graphs, and logs its writes.
import type { ApolloServerPlugin, GraphQLRequestListener } from '@apollo/server';
import type { GraphQLResolveInfo } from 'graphql';
import type { Context } from '../../resolvers/context.js';
import type { Resolvers } from '../../resolvers/generated.js';
import { type Fault, payload } from '../../resolvers/userErrors.js';
import { FirmTrussError } from '../../src/core/error.js';
import type { Job } from '../../src/service/service.js';
import { messageFor } from './access.js';
import { type Log, logWrite, outcomeOf } from './log.js';
import { closed, RULES, type Rule } from './rootFields.js';

type Resolve<Result> = (parent: unknown, args: never, context: Context, info: GraphQLResolveInfo) => Result;

interface Payload {
  readonly userErrors: readonly Fault[];
  readonly job?: Job;
}

/** The same resolvers, with each root field under its rule. One that has none is closed to scoped tokens. */
export function guarded(topics: readonly Resolvers[], log: Log): Resolvers[] {
  const under = <Result>(
    type: keyof typeof RULES,
    fields: object | undefined,
    wrap: (rule: Rule, resolve: Resolve<Result>) => Resolve<unknown>,
  ) =>
    Object.fromEntries(
      Object.entries(fields ?? {}).map(([name, resolve]) => [name, wrap(RULES[type][name] ?? closed(name), resolve)]),
    );
  return topics.map((topic) => ({
    ...topic,
    Query: under('Query', topic.Query, scoped),
    Mutation: under<Promise<Payload>>('Mutation', topic.Mutation, (rule, resolve) => mutation(rule, resolve, log)),
  }));
}

/** Any field may fail with a message that tells of other graphs, as when its own is deleted meanwhile. */
export function scopedErrors(): ApolloServerPlugin<Context> {
  const listener: GraphQLRequestListener<Context> = {
    async didEncounterErrors({ errors, contextValue }) {
      for (const error of errors) {
        const cause = error.originalError;
        if (cause instanceof FirmTrussError) error.message = messageFor(contextValue.rights, cause);
      }
    },
  };
  return { requestDidStart: async ({ contextValue }) => (contextValue.rights.graphs ? listener : undefined) };
}

function scoped(rule: Rule, resolve: Resolve<unknown>): Resolve<unknown> {
  return async (parent, args, context, info) => {
    const { graphs } = context.rights;
    if (graphs) await rule.check?.(args, graphs, context.service);
    const result = await resolve(parent, args, context, info);
    return graphs && rule.narrow ? rule.narrow(result, graphs) : result;
  };
}

function mutation(rule: Rule, resolve: Resolve<Promise<Payload>>, log: Log): Resolve<Promise<Payload>> {
  const run = scoped(rule, resolve) as typeof resolve;
  return async (parent, args, context, info) => {
    const { rights } = context;
    const record = (outcome: string, job?: Job) =>
      logWrite(log, rights, { write: info.fieldName, graph: job?.graph ?? graphIn(rule, args), job: job?.id, outcome });
    try {
      // A rule's refusal becomes a user error where the resolver's own would.
      const attempt = await payload(async () => ({ done: await run(parent, args, context, info) }), {});
      const result: Payload = 'done' in attempt ? attempt.done : { ...rule.failed, ...attempt };
      record(result.userErrors[0]?.code ?? 'DONE', result.job);
      const userErrors = result.userErrors.map((fault) => ({ ...fault, message: messageFor(rights, fault) }));
      return { ...result, userErrors };
    } catch (error) {
      record(outcomeOf(error));
      throw error;
    }
  };
}

/** Undefined also where the arguments are malformed. */
function graphIn(rule: Rule, args: never): string | undefined {
  try {
    return rule.graphOf?.(args);
  } catch {
    return undefined;
  }
}
