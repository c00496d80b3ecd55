// What an operation may cost: about one for each value in its response, were every page full.
import {
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import type { Limits } from '../../src/service/limits.js';

export type Variables = Readonly<Record<string, unknown>>;
export type Cost = (variables: Variables) => number;

/** What a field costs that searches, or works through a whole community. So does every field of the type `Search`. */
const SEARCH_COST = 1000;
const SEARCHING_FIELDS = new Set([
  'Query.community',
  'Database.ways',
  'Graph.slice',
  'Graph.dateProperties',
  'Graph.skyline',
  'Graph.firmTrusses',
  'Graph.group',
  'Graph.topCommunities',
  'Group.export',
  'NoCommunity.alternatives',
  'Community.diameter',
  'Community.modularity',
  'Community.homophily',
  'Community.explain',
  'Community.export',
  ...['joined', 'left', 'community', 'group', 'obstacle'].map((field) => `SavedCommunity.${field}`),
]);

const ONE: Cost = () => 1;

/** Walks a valid document once. What it returns only multiplies out the page sizes, which variables may give. */
export function planCost(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  limits: Pick<Limits, 'maxPageSize' | 'maxBatch'>,
): Cost {
  const fragments = new Map(
    document.definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );

  function fieldsIn(set: SelectionSetNode | undefined): FieldNode[] {
    return (set?.selections ?? []).flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return selection;
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      return fieldsIn(fragment?.selectionSet);
    });
  }

  /** Reads an argument before variables are coerced, so its value may be of any type. */
  function argument(node: FieldNode, name: string): (variables: Variables) => unknown {
    const value = node.arguments?.find((given) => given.name.value === name)?.value;
    if (value?.kind !== Kind.VARIABLE) {
      const literal = value && valueFromASTUntyped(value);
      return () => literal;
    }
    const variable = value.name.value;
    const declared = operation.variableDefinitions?.find((known) => known.variable.name.value === variable);
    const byDefault = declared?.defaultValue && valueFromASTUntyped(declared.defaultValue);
    return (variables) => (Object.hasOwn(variables, variable) ? variables[variable] : byDefault);
  }

  /** A size past its own limit counts as that limit, since its field will refuse it in better words. */
  function itemCount(node: FieldNode, { args }: GraphQLField<unknown, unknown>): Cost | undefined {
    const first = args.find(({ name }) => name === 'first');
    if (first) {
      const given = argument(node, 'first');
      return (variables) => {
        const count = given(variables) ?? first.defaultValue;
        return typeof count === 'number' ? Math.max(0, Math.min(count, limits.maxPageSize)) : 1;
      };
    }
    if (!args.some(({ name }) => name === 'searches')) return undefined;
    const given = argument(node, 'searches');
    return (variables) => {
      const searches = given(variables);
      return Array.isArray(searches) ? Math.min(searches.length, limits.maxBatch) : 1;
    };
  }

  /** `page` is the size of the lists in this selection, where it is that of a connection. */
  function costOf(set: SelectionSetNode | undefined, type: GraphQLNamedType | null | undefined, page = ONE): Cost {
    let fixed = 0;
    const varying: Cost[] = [];
    for (const node of fieldsIn(set)) {
      const field = isObjectType(type) ? type.getFields()[node.name.value] : undefined;
      const inner = field && getNamedType(field.type);
      const searches = inner?.name === 'Search' || SEARCHING_FIELDS.has(`${type?.name}.${node.name.value}`);
      const own = searches ? SEARCH_COST : 1;
      if (!field || !node.selectionSet) {
        fixed += own;
        continue;
      }
      const count = itemCount(node, field);
      const list = isListType(getNullableType(field.type));
      const times = list ? (count ?? page) : ONE;
      const each = costOf(node.selectionSet, inner, list ? ONE : count);
      varying.push((variables) => times(variables) * (own + each(variables)));
    }
    return (variables) => varying.reduce((sum, part) => sum + part(variables), fixed);
  }

  return costOf(operation.selectionSet, schema.getRootType(operation.operation));
}
