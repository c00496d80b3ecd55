// What a scoped token may do with each field of Query and Mutation. Every other field is reached through one of these,
// and stays within the graph that it gives. No refusal here depends on what else the database holds.
import type { MutationResolvers, QueryResolvers } from '../../resolvers/generated.js';
import type { GraphScope } from '../../resolvers/graphScope.js';
import { FirmTrussError } from '../../src/core/error.js';
import { noSuchGraph } from '../../src/core/names.js';
import { expired, parseAnswerId } from '../../src/query/answerId.js';
import { noSuchJob } from '../../src/service/jobs.js';
import type { Job, Service } from '../../src/service/service.js';
import { mayNotMake, needsAllGraphs } from './access.js';

type Graphs = ReadonlySet<string>;

export interface Rule<Args = never> {
  /** The graph that the arguments name, for the log. */
  graphOf?(args: Args): string;
  /** Throws where the field must not run. */
  check?(args: Args, graphs: Graphs, service: Service): void | Promise<void>;
  /** What the token sees of the result. */
  narrow?(result: unknown, graphs: Graphs): unknown;
  /** The rest of a payload that has a user error. */
  readonly failed?: object;
}

type ArgsOf<Field> = Field extends (parent: never, args: infer Args, ...rest: never[]) => unknown ? Args : never;
type Rules<Fields> = { readonly [Name in keyof Fields]-?: Rule<ArgsOf<Fields[Name]>> };

/** For a field that is about the whole database, or that has no rule. */
export function closed(field: string): Rule<unknown> {
  return {
    check() {
      throw needsAllGraphs(`\`${field}\``);
    },
  };
}

/** A graph that is not the token's does not exist. The suggestions are its own, so they need no scoped message. */
function notAmong(graphs: Graphs, name: string, argument: string): FirmTrussError {
  const { code, message } = noSuchGraph(name, graphs);
  return new FirmTrussError(code, message, [argument]);
}

function namedBy<Name extends string>(argument: Name): Rule<Record<Name, string>> {
  return {
    graphOf: (args) => args[argument],
    check(args, graphs) {
      if (!graphs.has(args[argument])) throw notAmong(graphs, args[argument], argument);
    },
  };
}

const byAnswerId: Rule<{ id: string }> = {
  graphOf: ({ id }) => parseAnswerId(id).graph,
  check({ id }, graphs) {
    const { graph, search } = parseAnswerId(id);
    if (!graphs.has(graph)) throw expired(graph, search);
  },
};

const edit = { ...namedBy('graph'), failed: { changed: 0, skipped: 0, edited: null } };

const Query: Rules<QueryResolvers> = {
  graph: namedBy('name'),
  graphs: { narrow: (all: GraphScope[], graphs) => all.filter(({ version }) => graphs.has(version.definition.name)) },
  community: byAnswerId,
  job: { narrow: (job: Job | null, graphs) => (job && graphs.has(job.graph) ? job : null) },
  jobs: { narrow: (all: Job[], graphs) => all.filter((job) => graphs.has(job.graph)) },
  database: closed('database'),
  viewer: {},
};

const Mutation: Rules<MutationResolvers> = {
  graphCreate: {
    graphOf: ({ name }) => name,
    check({ name }, graphs) {
      if (!graphs.has(name)) throw mayNotMake(name);
    },
  },
  graphDelete: {
    graphOf: ({ name }) => name,
    check({ name, force }, graphs) {
      // It removes what other graphs and programs have put on the nodes.
      if (force) throw needsAllGraphs('`force`');
      if (!graphs.has(name)) throw notAmong(graphs, name, 'name');
    },
  },
  graphLink: { ...closed('graphLink'), graphOf: ({ input }) => input.name },
  graphRelink: { ...closed('graphRelink'), graphOf: ({ input }) => input.name },
  edgesAdd: edit,
  edgesRemove: edit,
  verticesSet: edit,
  verticesRemove: edit,
  indexBuild: namedBy('graph'),
  indexFollow: namedBy('graph'),
  communitySave: byAnswerId,
  communityUnsave: namedBy('graph'),
  jobCancel: {
    async check({ id }, graphs, service) {
      const [job] = await service.jobs.list({ id });
      if (!job || !graphs.has(job.graph)) throw noSuchJob(id);
    },
  },
};

export const RULES: Record<'Query' | 'Mutation', Record<string, Rule | undefined>> = { Query, Mutation };
