// The ids of schema/cacheIds.graphql. Such an object is a part of another, so its id is made of that one's id, of the
// field and arguments that gave it, and in a list, of what tells it from the other items. Never of its place in a list:
// after an edit, a client's cache would join the fields of two different items.
import { createHash } from 'node:crypto';
import type { ApolloServerPlugin } from '@apollo/server';
import {
  defaultFieldResolver,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  isObjectType,
} from 'graphql';
import type { Context } from '../../resolvers/context.js';

type Path = GraphQLResolveInfo['path'];
type Value = Record<string, unknown>;

/** Type → what tells its items apart, among the fields of what its resolver gives. */
const ITEM_KEYS: Record<string, readonly string[]> = {
  CommunityEdge: ['cursor'],
  DateProperty: ['property'],
  Evidence: ['layer', 'elementId'],
  Firmness: ['k', 'lambda'],
  GroupMemberEdge: ['cursor'],
  LabelSummary: ['name'],
  Layer: ['name'],
  LeftOut: ['reason'],
  Link: ['from', 'to'],
  LinkEdge: ['cursor'],
  PropertySummary: ['name'],
  RelationshipTypeSummary: ['name'],
  SavedCommunityEdge: ['cursor'],
  SharedNode: ['layer', 'elementId'],
  VertexEdge: ['cursor'],
  Way: ['from', 'hops'],
};

/** A call of a field that gives parts. */
interface Call {
  readonly parent: Value;
  readonly args: object;
  readonly info: GraphQLResolveInfo;
  /** Once an id has needed it. */
  name?: string;
}

export function cacheIds(): ApolloServerPlugin<Context> {
  return { serverWillStart: async ({ schema }) => addResolvers(schema) };
}

function addResolvers(schema: GraphQLSchema): void {
  const calls = new WeakMap<Path, Call>();

  /** `path` is where the object stands in the response. */
  function idOf(part: Value, type: string, path: Path, context: Context): string {
    const inList = typeof path.key === 'number';
    const call = calls.get(inList ? (path.prev as Path) : path) as Call;
    call.name ??= JSON.stringify([ownerId(call, context), call.info.fieldName, call.args]);
    // Only a batch's searches and a way's hops have no keys, and what they are part of fixes their order.
    const item = inList ? (ITEM_KEYS[type]?.map((field) => part[field]) ?? path.key) : null;
    return createHash('sha256').update(call.name).update(JSON.stringify(item)).digest('base64url').slice(0, 22);
  }

  function ownerId({ parent, info }: Call, context: Context): unknown {
    const { parentType, path } = info;
    if (!path.prev) return null;
    if (isPart(parentType)) return idOf(parent, parentType.name, path.prev, context);
    const { resolve = defaultFieldResolver } = parentType.getFields().id;
    return [parentType.name, resolve(parent, {}, context, { ...info, fieldName: 'id' })];
  }

  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      const { resolve = defaultFieldResolver } = field;
      if (field.name === 'id' && isPart(type))
        field.resolve = (part, _args, context, { path }) => idOf(part, type.name, path.prev as Path, context);
      if (!isPart(getNamedType(field.type))) continue;
      field.resolve = (parent, args, context, info) => {
        calls.set(info.path, { parent, args, info });
        return resolve(parent, args, context, info);
      };
    }
  }
}

function isPart(type: GraphQLNamedType): boolean {
  return isObjectType(type) && type.getInterfaces().some(({ name }) => name === 'Part');
}
