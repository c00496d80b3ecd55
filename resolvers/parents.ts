// What stands behind each of the schema's types; codegen.yml ties them together.
import type { NamedLink } from '../src/graph/builder.js';
import type { Answer } from '../src/query/answer.js';
import type { GroupMember } from '../src/query/group.js';
import type { NotFound } from '../src/query/search.js';
import type { GroupResult } from '../src/service/groups.js';
import type { Repeated, SavedCommunity as Saved } from '../src/service/savedCommunities.js';
import type { SearchResult } from '../src/service/searches.js';
import type { DateRange, DateProperty as FoundDates } from '../src/service/slices.js';
import type { GraphScope } from './graphScope.js';
import type { Connection } from './paging.js';

export type { LeftOut } from '../src/graph/dataset.js';
export type { Preview as LinkPreview } from '../src/service/linking.js';
export type { Job } from '../src/service/service.js';

export type Graph = GraphScope;

export interface Vertex {
  readonly graph: GraphScope;
  readonly key: string;
}

export interface Link extends NamedLink {
  readonly graph: GraphScope;
}

export interface Search extends SearchResult {
  readonly graph: GraphScope;
}

export interface NoCommunity {
  readonly graph: GraphScope;
  readonly reason: NotFound;
}

export interface Community {
  readonly graph: GraphScope;
  readonly answer: Answer;
  /** Where a list was ranked by it. */
  readonly score?: number;
}

export interface Group extends GroupResult {
  readonly graph: GraphScope;
}

export interface GroupMemberEdge {
  readonly cursor: string;
  readonly node: Vertex & GroupMember;
}

export interface DateProperty extends FoundDates {
  readonly graph: GraphScope;
  /** One read serves both `earliest` and `latest`. */
  range?: Promise<DateRange | null>;
}

export interface SavedCommunity extends Saved {
  /** Never a slice. */
  readonly graph: GraphScope;
  /** Each is read once, for all the fields that need it. */
  keys?: Promise<string[]>;
  repeated?: Promise<Repeated>;
}

export type VertexConnection = Connection<Vertex>;
export type GroupMemberConnection = Connection<Vertex & GroupMember>;
export type LinkConnection = Connection<Link>;
export type CommunityConnection = Connection<Community>;
export type SavedCommunityConnection = Connection<SavedCommunity>;

export interface EditPayload {
  /** The graph's name, unless the edit failed. */
  readonly edited: string | null;
}

export interface Database {
  readonly labels: readonly string[];
  readonly types: readonly string[];
}

export interface LabelSummary {
  readonly name: string;
}

export interface RelationshipTypeSummary {
  readonly name: string;
  /** One sample serves both `from` and `to`. */
  ends?: Promise<{ from: string[]; to: string[] }>;
}
