import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { Graph as GraphParent, Vertex as VertexParent, Link as LinkParent, Search as SearchParent, NoCommunity as NoCommunityParent, Community as CommunityParent, Group as GroupParent, GroupMemberConnection as GroupMemberConnectionParent, GroupMemberEdge as GroupMemberEdgeParent, SavedCommunity as SavedCommunityParent, SavedCommunityConnection as SavedCommunityConnectionParent, DateProperty as DatePropertyParent, Job as JobParent, VertexConnection as VertexConnectionParent, LinkConnection as LinkConnectionParent, CommunityConnection as CommunityConnectionParent, EditPayload as EditPayloadParent, Database as DatabaseParent, LinkPreview as LinkPreviewParent, LeftOut as LeftOutParent, LabelSummary as LabelSummaryParent, RelationshipTypeSummary as RelationshipTypeSummaryParent } from './parents.js';
import type { Context } from './context.js';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  Exponent: { input: number; output: number; }
  JSON: { input: unknown; output: unknown; }
};

export type Action =
  | 'LINK'
  | 'MANAGE'
  | 'STORE';

export type Algorithm =
  | 'AUTO'
  | 'GLOBAL'
  | 'INDEXED_GLOBAL'
  | 'INDEXED_LOCAL'
  | 'LOCAL';

export type CalendarUnit =
  | 'DAY'
  | 'MONTH'
  | 'QUARTER'
  | 'WEEK'
  | 'YEAR';

export type Candidates =
  | 'AUTO'
  | 'CLOSEST'
  | 'MAXIMAL';

export type ChangeSource =
  | 'FEED'
  | 'SCAN';

export type Community = {
  readonly __typename?: 'Community';
  readonly compare?: Maybe<Comparison>;
  readonly density?: Maybe<Scalars['Float']['output']>;
  readonly diameter?: Maybe<Scalars['Int']['output']>;
  readonly edgeCount: Scalars['Int']['output'];
  readonly explain?: Maybe<Explanation>;
  readonly export?: Maybe<Scalars['String']['output']>;
  readonly homophily?: Maybe<Scalars['Float']['output']>;
  readonly id: Scalars['ID']['output'];
  readonly k: Scalars['Int']['output'];
  readonly lambda: Scalars['Int']['output'];
  readonly layers: ReadonlyArray<Layer>;
  readonly linkCount: Scalars['Int']['output'];
  readonly links?: Maybe<LinkConnection>;
  readonly modularity?: Maybe<Scalars['Float']['output']>;
  readonly queryDistance?: Maybe<Scalars['Int']['output']>;
  readonly score?: Maybe<Scalars['Float']['output']>;
  readonly skyline?: Maybe<ReadonlyArray<Firmness>>;
  readonly vertexCount: Scalars['Int']['output'];
  readonly vertexKeys: ReadonlyArray<Scalars['ID']['output']>;
  readonly vertices?: Maybe<VertexConnection>;
};


export type CommunityCompareArgs = {
  keys: ReadonlyArray<Scalars['ID']['input']>;
};


export type CommunityDensityArgs = {
  beta?: InputMaybe<Scalars['Float']['input']>;
};


export type CommunityExplainArgs = {
  key: Scalars['ID']['input'];
};


export type CommunityExportArgs = {
  format: ExportFormat;
};


export type CommunityHomophilyArgs = {
  p?: InputMaybe<Scalars['Exponent']['input']>;
  similarity?: InputMaybe<Similarity>;
};


export type CommunityLinksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type CommunityVerticesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type CommunityConnection = {
  readonly __typename?: 'CommunityConnection';
  readonly edges: ReadonlyArray<CommunityEdge>;
  readonly nodes: ReadonlyArray<Community>;
  readonly pageInfo: PageInfo;
  readonly totalCount?: Maybe<Scalars['Int']['output']>;
};

export type CommunityEdge = {
  readonly __typename?: 'CommunityEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Community;
};

export type Comparison = {
  readonly __typename?: 'Comparison';
  readonly f1: Scalars['Float']['output'];
  readonly jaccard: Scalars['Float']['output'];
  readonly overlap: Scalars['Float']['output'];
  readonly precision: Scalars['Float']['output'];
  readonly recall: Scalars['Float']['output'];
};

export type Condition = {
  readonly atLeast?: InputMaybe<Scalars['JSON']['input']>;
  readonly atMost?: InputMaybe<Scalars['JSON']['input']>;
  readonly dateFormat?: InputMaybe<Scalars['String']['input']>;
  readonly equals?: InputMaybe<Scalars['JSON']['input']>;
  readonly in?: InputMaybe<ReadonlyArray<Scalars['JSON']['input']>>;
  readonly notEquals?: InputMaybe<Scalars['JSON']['input']>;
  readonly on?: InputMaybe<Scalars['String']['input']>;
  readonly property: Scalars['String']['input'];
  readonly withinDays?: InputMaybe<Scalars['Int']['input']>;
};

export type Database = {
  readonly __typename?: 'Database';
  readonly definition?: Maybe<Scalars['JSON']['output']>;
  readonly labels: ReadonlyArray<LabelSummary>;
  readonly preview?: Maybe<LinkPreview>;
  readonly relationshipTypes: ReadonlyArray<RelationshipTypeSummary>;
  readonly ways: ReadonlyArray<Way>;
};


export type DatabaseDefinitionArgs = {
  graph: Scalars['String']['input'];
};


export type DatabasePreviewArgs = {
  input: GraphLinkInput;
};


export type DatabaseRelationshipTypesArgs = {
  names?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
};


export type DatabaseWaysArgs = {
  labels: ReadonlyArray<Scalars['String']['input']>;
};

export type DateProperty = {
  readonly __typename?: 'DateProperty';
  readonly dateFormat?: Maybe<Scalars['String']['output']>;
  readonly earliest?: Maybe<Scalars['String']['output']>;
  readonly latest?: Maybe<Scalars['String']['output']>;
  readonly layers: ReadonlyArray<Scalars['String']['output']>;
  readonly property: Scalars['String']['output'];
};

export type Distance =
  | 'HOPS'
  | 'MULTILAYER';

export type EdgeInput = {
  readonly from: Scalars['ID']['input'];
  readonly layer: Scalars['String']['input'];
  readonly to: Scalars['ID']['input'];
};

export type EditPayload = {
  readonly __typename?: 'EditPayload';
  readonly changed: Scalars['Int']['output'];
  readonly graph?: Maybe<Graph>;
  readonly skipped: Scalars['Int']['output'];
  readonly userErrors: ReadonlyArray<UserError>;
};

export type Evidence = {
  readonly __typename?: 'Evidence';
  readonly elementId?: Maybe<Scalars['String']['output']>;
  readonly from?: Maybe<Scalars['ID']['output']>;
  readonly labels?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly layer: Scalars['String']['output'];
  readonly properties: Scalars['JSON']['output'];
  readonly to?: Maybe<Scalars['ID']['output']>;
  readonly type?: Maybe<Scalars['String']['output']>;
};

export type Explanation = {
  readonly __typename?: 'Explanation';
  readonly message: Scalars['String']['output'];
  readonly verdict: Verdict;
};

export type ExportFormat =
  | 'CSV'
  | 'CYTOSCAPE_JSON'
  | 'GRAPHML';

export type Firmness = {
  readonly __typename?: 'Firmness';
  readonly k: Scalars['Int']['output'];
  readonly lambda: Scalars['Int']['output'];
};

export type Graph = {
  readonly __typename?: 'Graph';
  readonly attributeNames?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly attributedCommunity?: Maybe<Search>;
  readonly communities?: Maybe<ReadonlyArray<Maybe<Search>>>;
  readonly community?: Maybe<Search>;
  readonly dateProperties?: Maybe<ReadonlyArray<DateProperty>>;
  readonly edgeCount?: Maybe<Scalars['Int']['output']>;
  readonly firmTrusses?: Maybe<CommunityConnection>;
  readonly group?: Maybe<Group>;
  readonly id: Scalars['ID']['output'];
  readonly index: Index;
  readonly label: Scalars['String']['output'];
  readonly layers?: Maybe<ReadonlyArray<Layer>>;
  readonly leftOut?: Maybe<ReadonlyArray<LeftOut>>;
  readonly link?: Maybe<Link>;
  readonly linkCount?: Maybe<Scalars['Int']['output']>;
  readonly maximalFirmTruss?: Maybe<Search>;
  readonly name: Scalars['String']['output'];
  readonly origin: GraphOrigin;
  readonly revision?: Maybe<Scalars['ID']['output']>;
  readonly savedCommunities?: Maybe<SavedCommunityConnection>;
  readonly skyline?: Maybe<ReadonlyArray<Firmness>>;
  readonly slice?: Maybe<Graph>;
  readonly topCommunities?: Maybe<CommunityConnection>;
  readonly vertex?: Maybe<Vertex>;
  readonly vertexCount?: Maybe<Scalars['Int']['output']>;
  readonly vertices?: Maybe<VertexConnection>;
  readonly warnings?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
};


export type GraphAttributedCommunityArgs = {
  attributes?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  k?: InputMaybe<Scalars['Int']['input']>;
  lambda?: InputMaybe<Scalars['Int']['input']>;
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  p?: InputMaybe<Scalars['Exponent']['input']>;
  query: ReadonlyArray<Scalars['ID']['input']>;
  similarity?: InputMaybe<Similarity>;
  within?: InputMaybe<Candidates>;
};


export type GraphCommunitiesArgs = {
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  searches: ReadonlyArray<SearchInput>;
};


export type GraphCommunityArgs = {
  algorithm?: InputMaybe<Algorithm>;
  distance?: InputMaybe<Distance>;
  k?: InputMaybe<Scalars['Int']['input']>;
  lambda?: InputMaybe<Scalars['Int']['input']>;
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  query: ReadonlyArray<Scalars['ID']['input']>;
};


export type GraphFirmTrussesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  k: Scalars['Int']['input'];
  lambda: Scalars['Int']['input'];
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
};


export type GraphGroupArgs = {
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  query: ReadonlyArray<Scalars['ID']['input']>;
};


export type GraphLinkArgs = {
  from: Scalars['ID']['input'];
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  to: Scalars['ID']['input'];
};


export type GraphMaximalFirmTrussArgs = {
  k: Scalars['Int']['input'];
  lambda: Scalars['Int']['input'];
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  query: ReadonlyArray<Scalars['ID']['input']>;
};


export type GraphSavedCommunitiesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type GraphSkylineArgs = {
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  query: ReadonlyArray<Scalars['ID']['input']>;
};


export type GraphSliceArgs = {
  merge?: InputMaybe<ReadonlyArray<LayerMerge>>;
  where?: InputMaybe<ReadonlyArray<Condition>>;
};


export type GraphTopCommunitiesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  maxSize?: InputMaybe<Scalars['Int']['input']>;
  minK?: InputMaybe<Scalars['Int']['input']>;
  minLambda?: InputMaybe<Scalars['Int']['input']>;
};


export type GraphVertexArgs = {
  key: Scalars['ID']['input'];
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
};


export type GraphVerticesArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  bestMatchFirst?: InputMaybe<Scalars['Boolean']['input']>;
  firmestAt?: InputMaybe<Scalars['Int']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  search?: InputMaybe<Scalars['String']['input']>;
};

export type GraphDeletePayload = {
  readonly __typename?: 'GraphDeletePayload';
  readonly deletedName?: Maybe<Scalars['String']['output']>;
  readonly userErrors: ReadonlyArray<UserError>;
};

export type GraphLinkInput = {
  readonly also?: InputMaybe<ReadonlyArray<VertexKind>>;
  readonly attributeProperties?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly follow?: InputMaybe<Scalars['Boolean']['input']>;
  readonly indexStorage?: InputMaybe<IndexStorage>;
  readonly keyProperty: Scalars['String']['input'];
  readonly label: Scalars['String']['input'];
  readonly layers: ReadonlyArray<LayerInput>;
  readonly name: Scalars['String']['input'];
  readonly nameProperties?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly nameProperty?: InputMaybe<Scalars['String']['input']>;
  readonly shownProperties?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly where?: InputMaybe<ReadonlyArray<Condition>>;
};

export type GraphOrigin =
  | 'CREATED'
  | 'LINKED';

export type GraphPayload = {
  readonly __typename?: 'GraphPayload';
  readonly graph?: Maybe<Graph>;
  readonly userErrors: ReadonlyArray<UserError>;
};

export type Group = {
  readonly __typename?: 'Group';
  readonly compare?: Maybe<Comparison>;
  readonly connected: Scalars['Boolean']['output'];
  readonly core?: Maybe<Community>;
  readonly export?: Maybe<Scalars['String']['output']>;
  readonly id: Scalars['ID']['output'];
  readonly links?: Maybe<LinkConnection>;
  readonly members?: Maybe<GroupMemberConnection>;
  readonly stats: SearchStats;
  readonly vertexCount: Scalars['Int']['output'];
  readonly vertexKeys: ReadonlyArray<Scalars['ID']['output']>;
};


export type GroupCompareArgs = {
  keys: ReadonlyArray<Scalars['ID']['input']>;
};


export type GroupExportArgs = {
  format: ExportFormat;
};


export type GroupLinksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};


export type GroupMembersArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type GroupMemberConnection = {
  readonly __typename?: 'GroupMemberConnection';
  readonly edges: ReadonlyArray<GroupMemberEdge>;
  readonly nodes: ReadonlyArray<Vertex>;
  readonly pageInfo: PageInfo;
  readonly totalCount?: Maybe<Scalars['Int']['output']>;
};

export type GroupMemberEdge = {
  readonly __typename?: 'GroupMemberEdge';
  readonly affinity: Scalars['Float']['output'];
  readonly cursor: Scalars['String']['output'];
  readonly inCore: Scalars['Boolean']['output'];
  readonly node: Vertex;
};

export type Hop = {
  readonly label?: InputMaybe<Scalars['String']['input']>;
  readonly types: ReadonlyArray<Scalars['String']['input']>;
};

export type Index = {
  readonly __typename?: 'Index';
  readonly ageSeconds?: Maybe<Scalars['Float']['output']>;
  readonly changeSource: ChangeSource;
  readonly followed: Scalars['Boolean']['output'];
  readonly job?: Maybe<Job>;
  readonly maxKByLambda?: Maybe<ReadonlyArray<Scalars['Int']['output']>>;
  readonly maxKProperty?: Maybe<Scalars['String']['output']>;
  readonly skylinePointCount?: Maybe<Scalars['Int']['output']>;
  readonly status: IndexStatus;
  readonly storage: IndexStorage;
};

export type IndexStatus =
  | 'BUILDING'
  | 'FRESH'
  | 'NONE'
  | 'STALE';

export type IndexStorage =
  | 'MEMORY'
  | 'NODES';

export type Job = {
  readonly __typename?: 'Job';
  readonly error?: Maybe<Scalars['String']['output']>;
  readonly graphName: Scalars['String']['output'];
  readonly id: Scalars['ID']['output'];
  readonly kind: JobKind;
  readonly phase?: Maybe<Scalars['String']['output']>;
  readonly progress: Scalars['Float']['output'];
  readonly report?: Maybe<Scalars['String']['output']>;
  readonly status: JobStatus;
};

export type JobKind =
  | 'IMPORT'
  | 'INDEX';

export type JobPayload = {
  readonly __typename?: 'JobPayload';
  readonly job?: Maybe<Job>;
  readonly userErrors: ReadonlyArray<UserError>;
};

export type JobStatus =
  | 'CANCELLED'
  | 'FAILED'
  | 'QUEUED'
  | 'RUNNING'
  | 'SUCCEEDED';

export type LabelSummary = {
  readonly __typename?: 'LabelSummary';
  readonly exactNodeCount: Scalars['Float']['output'];
  readonly name: Scalars['String']['output'];
  readonly nodeCount: Scalars['Int']['output'];
  readonly properties: ReadonlyArray<PropertySummary>;
};

export type Layer = {
  readonly __typename?: 'Layer';
  readonly edgeCount: Scalars['Int']['output'];
  readonly name: Scalars['String']['output'];
};

export type LayerInput = {
  readonly dateFormat?: InputMaybe<Scalars['String']['input']>;
  readonly maxShared?: InputMaybe<Scalars['Int']['input']>;
  readonly minCount?: InputMaybe<Scalars['Int']['input']>;
  readonly minShared?: InputMaybe<Scalars['Int']['input']>;
  readonly minSum?: InputMaybe<Sum>;
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly overlap?: InputMaybe<Period>;
  readonly path?: InputMaybe<ReadonlyArray<Hop>>;
  readonly splitBy?: InputMaybe<Scalars['String']['input']>;
  readonly splitEvery?: InputMaybe<CalendarUnit>;
  readonly through?: InputMaybe<Scalars['String']['input']>;
  readonly types?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly where?: InputMaybe<ReadonlyArray<Condition>>;
};

export type LayerMerge = {
  readonly layers: ReadonlyArray<Scalars['String']['input']>;
  readonly name: Scalars['String']['input'];
};

export type LeftOut = {
  readonly __typename?: 'LeftOut';
  readonly count: Scalars['Int']['output'];
  readonly exactCount: Scalars['Float']['output'];
  readonly reason: Scalars['String']['output'];
};

export type Link = {
  readonly __typename?: 'Link';
  readonly evidence?: Maybe<ReadonlyArray<Evidence>>;
  readonly from: Vertex;
  readonly layers: ReadonlyArray<Scalars['String']['output']>;
  readonly skyline?: Maybe<ReadonlyArray<Firmness>>;
  readonly to: Vertex;
};


export type LinkEvidenceArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type LinkConnection = {
  readonly __typename?: 'LinkConnection';
  readonly edges: ReadonlyArray<LinkEdge>;
  readonly nodes: ReadonlyArray<Link>;
  readonly pageInfo: PageInfo;
  readonly totalCount?: Maybe<Scalars['Int']['output']>;
};

export type LinkEdge = {
  readonly __typename?: 'LinkEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Link;
};

export type LinkPreview = {
  readonly __typename?: 'LinkPreview';
  readonly crowded: ReadonlyArray<SharedNode>;
  readonly exactVertexCount: Scalars['Float']['output'];
  readonly layers: ReadonlyArray<Layer>;
  readonly leftOut: ReadonlyArray<LeftOut>;
  readonly linkCount: Scalars['Int']['output'];
  readonly vertexCount: Scalars['Int']['output'];
  readonly warnings: ReadonlyArray<Scalars['String']['output']>;
};

export type Mutation = {
  readonly __typename?: 'Mutation';
  readonly communitySave?: Maybe<SavePayload>;
  readonly communityUnsave?: Maybe<SavePayload>;
  readonly edgesAdd?: Maybe<EditPayload>;
  readonly edgesRemove?: Maybe<EditPayload>;
  readonly graphCreate?: Maybe<GraphPayload>;
  readonly graphDelete?: Maybe<GraphDeletePayload>;
  readonly graphLink?: Maybe<GraphPayload>;
  readonly graphRelink?: Maybe<GraphPayload>;
  readonly indexBuild?: Maybe<JobPayload>;
  readonly indexFollow?: Maybe<GraphPayload>;
  readonly jobCancel?: Maybe<JobPayload>;
  readonly verticesRemove?: Maybe<EditPayload>;
  readonly verticesSet?: Maybe<EditPayload>;
};


export type MutationCommunitySaveArgs = {
  id: Scalars['ID']['input'];
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};


export type MutationCommunityUnsaveArgs = {
  graph: Scalars['String']['input'];
  name: Scalars['String']['input'];
};


export type MutationEdgesAddArgs = {
  edges: ReadonlyArray<EdgeInput>;
  graph: Scalars['String']['input'];
};


export type MutationEdgesRemoveArgs = {
  edges: ReadonlyArray<EdgeInput>;
  graph: Scalars['String']['input'];
};


export type MutationGraphCreateArgs = {
  name: Scalars['String']['input'];
};


export type MutationGraphDeleteArgs = {
  force?: InputMaybe<Scalars['Boolean']['input']>;
  name: Scalars['String']['input'];
};


export type MutationGraphLinkArgs = {
  input: GraphLinkInput;
};


export type MutationGraphRelinkArgs = {
  input: GraphLinkInput;
};


export type MutationIndexBuildArgs = {
  graph: Scalars['String']['input'];
};


export type MutationIndexFollowArgs = {
  follow?: InputMaybe<Scalars['Boolean']['input']>;
  graph: Scalars['String']['input'];
};


export type MutationJobCancelArgs = {
  id: Scalars['ID']['input'];
};


export type MutationVerticesRemoveArgs = {
  graph: Scalars['String']['input'];
  keys: ReadonlyArray<Scalars['ID']['input']>;
};


export type MutationVerticesSetArgs = {
  graph: Scalars['String']['input'];
  vertices: ReadonlyArray<VertexInput>;
};

export type NoCommunity = {
  readonly __typename?: 'NoCommunity';
  readonly alternatives?: Maybe<ReadonlyArray<Firmness>>;
  readonly code: NoCommunityCode;
  readonly message: Scalars['String']['output'];
};

export type NoCommunityCode =
  | 'NOT_CONNECTED'
  | 'NOT_IN_FIRMTRUSS';

export type PageInfo = {
  readonly __typename?: 'PageInfo';
  readonly endCursor?: Maybe<Scalars['String']['output']>;
  readonly hasNextPage: Scalars['Boolean']['output'];
  readonly hasPreviousPage: Scalars['Boolean']['output'];
  readonly startCursor?: Maybe<Scalars['String']['output']>;
};

export type Period = {
  readonly dateFormat?: InputMaybe<Scalars['String']['input']>;
  readonly end: Scalars['String']['input'];
  readonly start: Scalars['String']['input'];
};

export type PropertySummary = {
  readonly __typename?: 'PropertySummary';
  readonly name: Scalars['String']['output'];
  readonly types: ReadonlyArray<Scalars['String']['output']>;
};

export type Query = {
  readonly __typename?: 'Query';
  readonly community?: Maybe<Community>;
  readonly database?: Maybe<Database>;
  readonly graph?: Maybe<Graph>;
  readonly graphs: ReadonlyArray<Graph>;
  readonly job?: Maybe<Job>;
  readonly jobs?: Maybe<ReadonlyArray<Job>>;
  readonly viewer: Viewer;
};


export type QueryCommunityArgs = {
  id: Scalars['ID']['input'];
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
};


export type QueryGraphArgs = {
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
  name: Scalars['String']['input'];
};


export type QueryGraphsArgs = {
  maxAgeSeconds?: InputMaybe<Scalars['Int']['input']>;
};


export type QueryJobArgs = {
  id: Scalars['ID']['input'];
};


export type QueryJobsArgs = {
  graph?: InputMaybe<Scalars['String']['input']>;
};

export type RelationshipTypeSummary = {
  readonly __typename?: 'RelationshipTypeSummary';
  readonly exactRelationshipCount: Scalars['Float']['output'];
  readonly from: ReadonlyArray<Scalars['String']['output']>;
  readonly name: Scalars['String']['output'];
  readonly properties: ReadonlyArray<PropertySummary>;
  readonly relationshipCount: Scalars['Int']['output'];
  readonly to: ReadonlyArray<Scalars['String']['output']>;
};

export type SavePayload = {
  readonly __typename?: 'SavePayload';
  readonly cypher?: Maybe<Scalars['String']['output']>;
  readonly userErrors: ReadonlyArray<UserError>;
};

export type SavedCommunity = {
  readonly __typename?: 'SavedCommunity';
  readonly community?: Maybe<Community>;
  readonly cypher: Scalars['String']['output'];
  readonly group?: Maybe<Group>;
  readonly id: Scalars['ID']['output'];
  readonly joined?: Maybe<ReadonlyArray<Scalars['ID']['output']>>;
  readonly k?: Maybe<Scalars['Int']['output']>;
  readonly kind?: Maybe<SavedKind>;
  readonly lambda?: Maybe<Scalars['Int']['output']>;
  readonly layers?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly left?: Maybe<ReadonlyArray<Scalars['ID']['output']>>;
  readonly name: Scalars['String']['output'];
  readonly obstacle?: Maybe<Scalars['String']['output']>;
  readonly query: ReadonlyArray<Scalars['ID']['output']>;
  readonly savedAt?: Maybe<Scalars['String']['output']>;
  readonly search?: Maybe<Scalars['JSON']['output']>;
  readonly slices: Scalars['JSON']['output'];
  readonly vertexCount?: Maybe<Scalars['Int']['output']>;
  readonly vertexKeys?: Maybe<ReadonlyArray<Scalars['ID']['output']>>;
};

export type SavedCommunityConnection = {
  readonly __typename?: 'SavedCommunityConnection';
  readonly edges: ReadonlyArray<SavedCommunityEdge>;
  readonly nodes: ReadonlyArray<SavedCommunity>;
  readonly pageInfo: PageInfo;
  readonly totalCount?: Maybe<Scalars['Int']['output']>;
};

export type SavedCommunityEdge = {
  readonly __typename?: 'SavedCommunityEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: SavedCommunity;
};

export type SavedKind =
  | 'ATTRIBUTED'
  | 'CLOSEST'
  | 'COMPONENT'
  | 'GROUP'
  | 'MAXIMAL';

export type Search = {
  readonly __typename?: 'Search';
  readonly community?: Maybe<Community>;
  readonly reason?: Maybe<NoCommunity>;
  readonly stats: SearchStats;
};

export type SearchInput = {
  readonly distance?: InputMaybe<Distance>;
  readonly k?: InputMaybe<Scalars['Int']['input']>;
  readonly lambda?: InputMaybe<Scalars['Int']['input']>;
  readonly layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly query: ReadonlyArray<Scalars['ID']['input']>;
};

export type SearchStats = {
  readonly __typename?: 'SearchStats';
  readonly ageSeconds: Scalars['Float']['output'];
  readonly algorithm?: Maybe<Algorithm>;
  readonly computeMs: Scalars['Float']['output'];
  readonly consistent: Scalars['Boolean']['output'];
  readonly readMs: Scalars['Float']['output'];
  readonly verticesRead: Scalars['Int']['output'];
  readonly within?: Maybe<Candidates>;
};

export type SharedNode = {
  readonly __typename?: 'SharedNode';
  readonly layer: Scalars['String']['output'];
  readonly properties: Scalars['JSON']['output'];
  readonly vertexCount: Scalars['Int']['output'];
};

export type Similarity =
  | 'COSINE'
  | 'JACCARD';

export type Sum = {
  readonly atLeast: Scalars['Float']['input'];
  readonly on?: InputMaybe<Scalars['String']['input']>;
  readonly property: Scalars['String']['input'];
};

export type UserError = {
  readonly __typename?: 'UserError';
  readonly code: UserErrorCode;
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly message: Scalars['String']['output'];
};

export type UserErrorCode =
  | 'ALREADY_EXISTS'
  | 'INVALID'
  | 'IN_USE'
  | 'NOT_FOUND'
  | 'READ_ONLY';

export type Verdict =
  | 'DISSIMILAR'
  | 'LOST_SUPPORT'
  | 'MEMBER'
  | 'NOT_CONNECTED'
  | 'NOT_IN_FIRMTRUSS'
  | 'TOO_FAR';

export type Vertex = {
  readonly __typename?: 'Vertex';
  readonly id: Scalars['ID']['output'];
  readonly key: Scalars['ID']['output'];
  readonly labels?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly links?: Maybe<LinkConnection>;
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly properties?: Maybe<Scalars['JSON']['output']>;
  readonly skyline?: Maybe<ReadonlyArray<Firmness>>;
};


export type VertexLinksArgs = {
  after?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  layers?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
};

export type VertexConnection = {
  readonly __typename?: 'VertexConnection';
  readonly edges: ReadonlyArray<VertexEdge>;
  readonly nodes: ReadonlyArray<Vertex>;
  readonly pageInfo: PageInfo;
  readonly totalCount?: Maybe<Scalars['Int']['output']>;
};

export type VertexEdge = {
  readonly __typename?: 'VertexEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Vertex;
};

export type VertexInput = {
  readonly attributes?: InputMaybe<Scalars['JSON']['input']>;
  readonly key: Scalars['ID']['input'];
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly properties?: InputMaybe<Scalars['JSON']['input']>;
};

export type VertexKind = {
  readonly keyProperty: Scalars['String']['input'];
  readonly label: Scalars['String']['input'];
  readonly nameProperties?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  readonly where?: InputMaybe<ReadonlyArray<Condition>>;
};

export type Viewer = {
  readonly __typename?: 'Viewer';
  readonly graphNames?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly refusal?: Maybe<Scalars['String']['output']>;
  readonly tokenName?: Maybe<Scalars['String']['output']>;
};


export type ViewerRefusalArgs = {
  action: Action;
};

export type Way = {
  readonly __typename?: 'Way';
  readonly from: Scalars['String']['output'];
  readonly hops: ReadonlyArray<WayHop>;
  readonly seen: Scalars['Boolean']['output'];
};

export type WayHop = {
  readonly __typename?: 'WayHop';
  readonly label: Scalars['String']['output'];
  readonly type: Scalars['String']['output'];
};



export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;





/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = {
  Action: Action;
  Algorithm: Algorithm;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  CalendarUnit: CalendarUnit;
  Candidates: Candidates;
  ChangeSource: ChangeSource;
  Community: ResolverTypeWrapper<CommunityParent>;
  CommunityConnection: ResolverTypeWrapper<CommunityConnectionParent>;
  CommunityEdge: ResolverTypeWrapper<Omit<CommunityEdge, 'node'> & { node: ResolversTypes['Community'] }>;
  Comparison: ResolverTypeWrapper<Comparison>;
  Condition: Condition;
  Database: ResolverTypeWrapper<DatabaseParent>;
  DateProperty: ResolverTypeWrapper<DatePropertyParent>;
  Distance: Distance;
  EdgeInput: EdgeInput;
  EditPayload: ResolverTypeWrapper<EditPayloadParent>;
  Evidence: ResolverTypeWrapper<Evidence>;
  Explanation: ResolverTypeWrapper<Explanation>;
  Exponent: ResolverTypeWrapper<Scalars['Exponent']['output']>;
  ExportFormat: ExportFormat;
  Firmness: ResolverTypeWrapper<Firmness>;
  Float: ResolverTypeWrapper<Scalars['Float']['output']>;
  Graph: ResolverTypeWrapper<GraphParent>;
  GraphDeletePayload: ResolverTypeWrapper<GraphDeletePayload>;
  GraphLinkInput: GraphLinkInput;
  GraphOrigin: GraphOrigin;
  GraphPayload: ResolverTypeWrapper<Omit<GraphPayload, 'graph'> & { graph?: Maybe<ResolversTypes['Graph']> }>;
  Group: ResolverTypeWrapper<GroupParent>;
  GroupMemberConnection: ResolverTypeWrapper<GroupMemberConnectionParent>;
  GroupMemberEdge: ResolverTypeWrapper<GroupMemberEdgeParent>;
  Hop: Hop;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Index: ResolverTypeWrapper<GraphParent>;
  IndexStatus: IndexStatus;
  IndexStorage: IndexStorage;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  JSON: ResolverTypeWrapper<Scalars['JSON']['output']>;
  Job: ResolverTypeWrapper<JobParent>;
  JobKind: JobKind;
  JobPayload: ResolverTypeWrapper<Omit<JobPayload, 'job'> & { job?: Maybe<ResolversTypes['Job']> }>;
  JobStatus: JobStatus;
  LabelSummary: ResolverTypeWrapper<LabelSummaryParent>;
  Layer: ResolverTypeWrapper<Layer>;
  LayerInput: LayerInput;
  LayerMerge: LayerMerge;
  LeftOut: ResolverTypeWrapper<LeftOutParent>;
  Link: ResolverTypeWrapper<LinkParent>;
  LinkConnection: ResolverTypeWrapper<LinkConnectionParent>;
  LinkEdge: ResolverTypeWrapper<Omit<LinkEdge, 'node'> & { node: ResolversTypes['Link'] }>;
  LinkPreview: ResolverTypeWrapper<LinkPreviewParent>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  NoCommunity: ResolverTypeWrapper<NoCommunityParent>;
  NoCommunityCode: NoCommunityCode;
  PageInfo: ResolverTypeWrapper<PageInfo>;
  Period: Period;
  PropertySummary: ResolverTypeWrapper<PropertySummary>;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  RelationshipTypeSummary: ResolverTypeWrapper<RelationshipTypeSummaryParent>;
  SavePayload: ResolverTypeWrapper<SavePayload>;
  SavedCommunity: ResolverTypeWrapper<SavedCommunityParent>;
  SavedCommunityConnection: ResolverTypeWrapper<SavedCommunityConnectionParent>;
  SavedCommunityEdge: ResolverTypeWrapper<Omit<SavedCommunityEdge, 'node'> & { node: ResolversTypes['SavedCommunity'] }>;
  SavedKind: SavedKind;
  Search: ResolverTypeWrapper<SearchParent>;
  SearchInput: SearchInput;
  SearchStats: ResolverTypeWrapper<SearchStats>;
  SharedNode: ResolverTypeWrapper<SharedNode>;
  Similarity: Similarity;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Sum: Sum;
  UserError: ResolverTypeWrapper<UserError>;
  UserErrorCode: UserErrorCode;
  Verdict: Verdict;
  Vertex: ResolverTypeWrapper<VertexParent>;
  VertexConnection: ResolverTypeWrapper<VertexConnectionParent>;
  VertexEdge: ResolverTypeWrapper<Omit<VertexEdge, 'node'> & { node: ResolversTypes['Vertex'] }>;
  VertexInput: VertexInput;
  VertexKind: VertexKind;
  Viewer: ResolverTypeWrapper<Viewer>;
  Way: ResolverTypeWrapper<Way>;
  WayHop: ResolverTypeWrapper<WayHop>;
};

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = {
  Boolean: Scalars['Boolean']['output'];
  Community: CommunityParent;
  CommunityConnection: CommunityConnectionParent;
  CommunityEdge: Omit<CommunityEdge, 'node'> & { node: ResolversParentTypes['Community'] };
  Comparison: Comparison;
  Condition: Condition;
  Database: DatabaseParent;
  DateProperty: DatePropertyParent;
  EdgeInput: EdgeInput;
  EditPayload: EditPayloadParent;
  Evidence: Evidence;
  Explanation: Explanation;
  Exponent: Scalars['Exponent']['output'];
  Firmness: Firmness;
  Float: Scalars['Float']['output'];
  Graph: GraphParent;
  GraphDeletePayload: GraphDeletePayload;
  GraphLinkInput: GraphLinkInput;
  GraphPayload: Omit<GraphPayload, 'graph'> & { graph?: Maybe<ResolversParentTypes['Graph']> };
  Group: GroupParent;
  GroupMemberConnection: GroupMemberConnectionParent;
  GroupMemberEdge: GroupMemberEdgeParent;
  Hop: Hop;
  ID: Scalars['ID']['output'];
  Index: GraphParent;
  Int: Scalars['Int']['output'];
  JSON: Scalars['JSON']['output'];
  Job: JobParent;
  JobPayload: Omit<JobPayload, 'job'> & { job?: Maybe<ResolversParentTypes['Job']> };
  LabelSummary: LabelSummaryParent;
  Layer: Layer;
  LayerInput: LayerInput;
  LayerMerge: LayerMerge;
  LeftOut: LeftOutParent;
  Link: LinkParent;
  LinkConnection: LinkConnectionParent;
  LinkEdge: Omit<LinkEdge, 'node'> & { node: ResolversParentTypes['Link'] };
  LinkPreview: LinkPreviewParent;
  Mutation: Record<PropertyKey, never>;
  NoCommunity: NoCommunityParent;
  PageInfo: PageInfo;
  Period: Period;
  PropertySummary: PropertySummary;
  Query: Record<PropertyKey, never>;
  RelationshipTypeSummary: RelationshipTypeSummaryParent;
  SavePayload: SavePayload;
  SavedCommunity: SavedCommunityParent;
  SavedCommunityConnection: SavedCommunityConnectionParent;
  SavedCommunityEdge: Omit<SavedCommunityEdge, 'node'> & { node: ResolversParentTypes['SavedCommunity'] };
  Search: SearchParent;
  SearchInput: SearchInput;
  SearchStats: SearchStats;
  SharedNode: SharedNode;
  String: Scalars['String']['output'];
  Sum: Sum;
  UserError: UserError;
  Vertex: VertexParent;
  VertexConnection: VertexConnectionParent;
  VertexEdge: Omit<VertexEdge, 'node'> & { node: ResolversParentTypes['Vertex'] };
  VertexInput: VertexInput;
  VertexKind: VertexKind;
  Viewer: Viewer;
  Way: Way;
  WayHop: WayHop;
};

export type CommunityResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Community'] = ResolversParentTypes['Community']> = {
  compare?: Resolver<Maybe<ResolversTypes['Comparison']>, ParentType, ContextType, RequireFields<CommunityCompareArgs, 'keys'>>;
  density?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType, RequireFields<CommunityDensityArgs, 'beta'>>;
  diameter?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  edgeCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  explain?: Resolver<Maybe<ResolversTypes['Explanation']>, ParentType, ContextType, RequireFields<CommunityExplainArgs, 'key'>>;
  export?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, RequireFields<CommunityExportArgs, 'format'>>;
  homophily?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType, Partial<CommunityHomophilyArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  k?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  lambda?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  layers?: Resolver<ReadonlyArray<ResolversTypes['Layer']>, ParentType, ContextType>;
  linkCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  links?: Resolver<Maybe<ResolversTypes['LinkConnection']>, ParentType, ContextType, RequireFields<CommunityLinksArgs, 'first'>>;
  modularity?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  queryDistance?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  score?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  skyline?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Firmness']>>, ParentType, ContextType>;
  vertexCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  vertexKeys?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  vertices?: Resolver<Maybe<ResolversTypes['VertexConnection']>, ParentType, ContextType, RequireFields<CommunityVerticesArgs, 'first'>>;
};

export type CommunityConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CommunityConnection'] = ResolversParentTypes['CommunityConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['CommunityEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Community']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type CommunityEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CommunityEdge'] = ResolversParentTypes['CommunityEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Community'], ParentType, ContextType>;
};

export type ComparisonResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Comparison'] = ResolversParentTypes['Comparison']> = {
  f1?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  jaccard?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  overlap?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  precision?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  recall?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
};

export type DatabaseResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Database'] = ResolversParentTypes['Database']> = {
  definition?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType, RequireFields<DatabaseDefinitionArgs, 'graph'>>;
  labels?: Resolver<ReadonlyArray<ResolversTypes['LabelSummary']>, ParentType, ContextType>;
  preview?: Resolver<Maybe<ResolversTypes['LinkPreview']>, ParentType, ContextType, RequireFields<DatabasePreviewArgs, 'input'>>;
  relationshipTypes?: Resolver<ReadonlyArray<ResolversTypes['RelationshipTypeSummary']>, ParentType, ContextType, Partial<DatabaseRelationshipTypesArgs>>;
  ways?: Resolver<ReadonlyArray<ResolversTypes['Way']>, ParentType, ContextType, RequireFields<DatabaseWaysArgs, 'labels'>>;
};

export type DatePropertyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['DateProperty'] = ResolversParentTypes['DateProperty']> = {
  dateFormat?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  earliest?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  latest?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  layers?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  property?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type EditPayloadResolvers<ContextType = Context, ParentType extends ResolversParentTypes['EditPayload'] = ResolversParentTypes['EditPayload']> = {
  changed?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  graph?: Resolver<Maybe<ResolversTypes['Graph']>, ParentType, ContextType>;
  skipped?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  userErrors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type EvidenceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Evidence'] = ResolversParentTypes['Evidence']> = {
  elementId?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  from?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  labels?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  layer?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  properties?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  to?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  type?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ExplanationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Explanation'] = ResolversParentTypes['Explanation']> = {
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  verdict?: Resolver<ResolversTypes['Verdict'], ParentType, ContextType>;
};

export interface ExponentScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['Exponent'], any> {
  name: 'Exponent';
}

export type FirmnessResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Firmness'] = ResolversParentTypes['Firmness']> = {
  k?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  lambda?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type GraphResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Graph'] = ResolversParentTypes['Graph']> = {
  attributeNames?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  attributedCommunity?: Resolver<Maybe<ResolversTypes['Search']>, ParentType, ContextType, RequireFields<GraphAttributedCommunityArgs, 'maxAgeSeconds' | 'p' | 'query' | 'similarity' | 'within'>>;
  communities?: Resolver<Maybe<ReadonlyArray<Maybe<ResolversTypes['Search']>>>, ParentType, ContextType, RequireFields<GraphCommunitiesArgs, 'maxAgeSeconds' | 'searches'>>;
  community?: Resolver<Maybe<ResolversTypes['Search']>, ParentType, ContextType, RequireFields<GraphCommunityArgs, 'algorithm' | 'distance' | 'maxAgeSeconds' | 'query'>>;
  dateProperties?: Resolver<Maybe<ReadonlyArray<ResolversTypes['DateProperty']>>, ParentType, ContextType>;
  edgeCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  firmTrusses?: Resolver<Maybe<ResolversTypes['CommunityConnection']>, ParentType, ContextType, RequireFields<GraphFirmTrussesArgs, 'first' | 'k' | 'lambda' | 'maxAgeSeconds'>>;
  group?: Resolver<Maybe<ResolversTypes['Group']>, ParentType, ContextType, RequireFields<GraphGroupArgs, 'maxAgeSeconds' | 'query'>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  index?: Resolver<ResolversTypes['Index'], ParentType, ContextType>;
  label?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  layers?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Layer']>>, ParentType, ContextType>;
  leftOut?: Resolver<Maybe<ReadonlyArray<ResolversTypes['LeftOut']>>, ParentType, ContextType>;
  link?: Resolver<Maybe<ResolversTypes['Link']>, ParentType, ContextType, RequireFields<GraphLinkArgs, 'from' | 'maxAgeSeconds' | 'to'>>;
  linkCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  maximalFirmTruss?: Resolver<Maybe<ResolversTypes['Search']>, ParentType, ContextType, RequireFields<GraphMaximalFirmTrussArgs, 'k' | 'lambda' | 'maxAgeSeconds' | 'query'>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  origin?: Resolver<ResolversTypes['GraphOrigin'], ParentType, ContextType>;
  revision?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  savedCommunities?: Resolver<Maybe<ResolversTypes['SavedCommunityConnection']>, ParentType, ContextType, RequireFields<GraphSavedCommunitiesArgs, 'first'>>;
  skyline?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Firmness']>>, ParentType, ContextType, RequireFields<GraphSkylineArgs, 'maxAgeSeconds' | 'query'>>;
  slice?: Resolver<Maybe<ResolversTypes['Graph']>, ParentType, ContextType, Partial<GraphSliceArgs>>;
  topCommunities?: Resolver<Maybe<ResolversTypes['CommunityConnection']>, ParentType, ContextType, RequireFields<GraphTopCommunitiesArgs, 'first' | 'maxAgeSeconds' | 'maxSize' | 'minK' | 'minLambda'>>;
  vertex?: Resolver<Maybe<ResolversTypes['Vertex']>, ParentType, ContextType, RequireFields<GraphVertexArgs, 'key' | 'maxAgeSeconds'>>;
  vertexCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  vertices?: Resolver<Maybe<ResolversTypes['VertexConnection']>, ParentType, ContextType, RequireFields<GraphVerticesArgs, 'bestMatchFirst' | 'first' | 'maxAgeSeconds'>>;
  warnings?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
};

export type GraphDeletePayloadResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GraphDeletePayload'] = ResolversParentTypes['GraphDeletePayload']> = {
  deletedName?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  userErrors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type GraphPayloadResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GraphPayload'] = ResolversParentTypes['GraphPayload']> = {
  graph?: Resolver<Maybe<ResolversTypes['Graph']>, ParentType, ContextType>;
  userErrors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type GroupResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Group'] = ResolversParentTypes['Group']> = {
  compare?: Resolver<Maybe<ResolversTypes['Comparison']>, ParentType, ContextType, RequireFields<GroupCompareArgs, 'keys'>>;
  connected?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  core?: Resolver<Maybe<ResolversTypes['Community']>, ParentType, ContextType>;
  export?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, RequireFields<GroupExportArgs, 'format'>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  links?: Resolver<Maybe<ResolversTypes['LinkConnection']>, ParentType, ContextType, RequireFields<GroupLinksArgs, 'first'>>;
  members?: Resolver<Maybe<ResolversTypes['GroupMemberConnection']>, ParentType, ContextType, RequireFields<GroupMembersArgs, 'first'>>;
  stats?: Resolver<ResolversTypes['SearchStats'], ParentType, ContextType>;
  vertexCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  vertexKeys?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
};

export type GroupMemberConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GroupMemberConnection'] = ResolversParentTypes['GroupMemberConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['GroupMemberEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Vertex']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type GroupMemberEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GroupMemberEdge'] = ResolversParentTypes['GroupMemberEdge']> = {
  affinity?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  inCore?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Vertex'], ParentType, ContextType>;
};

export type IndexResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Index'] = ResolversParentTypes['Index']> = {
  ageSeconds?: Resolver<Maybe<ResolversTypes['Float']>, ParentType, ContextType>;
  changeSource?: Resolver<ResolversTypes['ChangeSource'], ParentType, ContextType>;
  followed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  job?: Resolver<Maybe<ResolversTypes['Job']>, ParentType, ContextType>;
  maxKByLambda?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Int']>>, ParentType, ContextType>;
  maxKProperty?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  skylinePointCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  status?: Resolver<ResolversTypes['IndexStatus'], ParentType, ContextType>;
  storage?: Resolver<ResolversTypes['IndexStorage'], ParentType, ContextType>;
};

export interface JsonScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['JSON'], any> {
  name: 'JSON';
}

export type JobResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Job'] = ResolversParentTypes['Job']> = {
  error?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  graphName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['JobKind'], ParentType, ContextType>;
  phase?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  progress?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  report?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  status?: Resolver<ResolversTypes['JobStatus'], ParentType, ContextType>;
};

export type JobPayloadResolvers<ContextType = Context, ParentType extends ResolversParentTypes['JobPayload'] = ResolversParentTypes['JobPayload']> = {
  job?: Resolver<Maybe<ResolversTypes['Job']>, ParentType, ContextType>;
  userErrors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type LabelSummaryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LabelSummary'] = ResolversParentTypes['LabelSummary']> = {
  exactNodeCount?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  nodeCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  properties?: Resolver<ReadonlyArray<ResolversTypes['PropertySummary']>, ParentType, ContextType>;
};

export type LayerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Layer'] = ResolversParentTypes['Layer']> = {
  edgeCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type LeftOutResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LeftOut'] = ResolversParentTypes['LeftOut']> = {
  count?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  exactCount?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type LinkResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Link'] = ResolversParentTypes['Link']> = {
  evidence?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Evidence']>>, ParentType, ContextType, RequireFields<LinkEvidenceArgs, 'first'>>;
  from?: Resolver<ResolversTypes['Vertex'], ParentType, ContextType>;
  layers?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  skyline?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Firmness']>>, ParentType, ContextType>;
  to?: Resolver<ResolversTypes['Vertex'], ParentType, ContextType>;
};

export type LinkConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LinkConnection'] = ResolversParentTypes['LinkConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['LinkEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Link']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type LinkEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LinkEdge'] = ResolversParentTypes['LinkEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Link'], ParentType, ContextType>;
};

export type LinkPreviewResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LinkPreview'] = ResolversParentTypes['LinkPreview']> = {
  crowded?: Resolver<ReadonlyArray<ResolversTypes['SharedNode']>, ParentType, ContextType>;
  exactVertexCount?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  layers?: Resolver<ReadonlyArray<ResolversTypes['Layer']>, ParentType, ContextType>;
  leftOut?: Resolver<ReadonlyArray<ResolversTypes['LeftOut']>, ParentType, ContextType>;
  linkCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  vertexCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  warnings?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = {
  communitySave?: Resolver<Maybe<ResolversTypes['SavePayload']>, ParentType, ContextType, RequireFields<MutationCommunitySaveArgs, 'id' | 'maxAgeSeconds' | 'name'>>;
  communityUnsave?: Resolver<Maybe<ResolversTypes['SavePayload']>, ParentType, ContextType, RequireFields<MutationCommunityUnsaveArgs, 'graph' | 'name'>>;
  edgesAdd?: Resolver<Maybe<ResolversTypes['EditPayload']>, ParentType, ContextType, RequireFields<MutationEdgesAddArgs, 'edges' | 'graph'>>;
  edgesRemove?: Resolver<Maybe<ResolversTypes['EditPayload']>, ParentType, ContextType, RequireFields<MutationEdgesRemoveArgs, 'edges' | 'graph'>>;
  graphCreate?: Resolver<Maybe<ResolversTypes['GraphPayload']>, ParentType, ContextType, RequireFields<MutationGraphCreateArgs, 'name'>>;
  graphDelete?: Resolver<Maybe<ResolversTypes['GraphDeletePayload']>, ParentType, ContextType, RequireFields<MutationGraphDeleteArgs, 'force' | 'name'>>;
  graphLink?: Resolver<Maybe<ResolversTypes['GraphPayload']>, ParentType, ContextType, RequireFields<MutationGraphLinkArgs, 'input'>>;
  graphRelink?: Resolver<Maybe<ResolversTypes['GraphPayload']>, ParentType, ContextType, RequireFields<MutationGraphRelinkArgs, 'input'>>;
  indexBuild?: Resolver<Maybe<ResolversTypes['JobPayload']>, ParentType, ContextType, RequireFields<MutationIndexBuildArgs, 'graph'>>;
  indexFollow?: Resolver<Maybe<ResolversTypes['GraphPayload']>, ParentType, ContextType, RequireFields<MutationIndexFollowArgs, 'follow' | 'graph'>>;
  jobCancel?: Resolver<Maybe<ResolversTypes['JobPayload']>, ParentType, ContextType, RequireFields<MutationJobCancelArgs, 'id'>>;
  verticesRemove?: Resolver<Maybe<ResolversTypes['EditPayload']>, ParentType, ContextType, RequireFields<MutationVerticesRemoveArgs, 'graph' | 'keys'>>;
  verticesSet?: Resolver<Maybe<ResolversTypes['EditPayload']>, ParentType, ContextType, RequireFields<MutationVerticesSetArgs, 'graph' | 'vertices'>>;
};

export type NoCommunityResolvers<ContextType = Context, ParentType extends ResolversParentTypes['NoCommunity'] = ResolversParentTypes['NoCommunity']> = {
  alternatives?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Firmness']>>, ParentType, ContextType>;
  code?: Resolver<ResolversTypes['NoCommunityCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type PageInfoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PageInfo'] = ResolversParentTypes['PageInfo']> = {
  endCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  hasNextPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  hasPreviousPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  startCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type PropertySummaryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PropertySummary'] = ResolversParentTypes['PropertySummary']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  types?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = {
  community?: Resolver<Maybe<ResolversTypes['Community']>, ParentType, ContextType, RequireFields<QueryCommunityArgs, 'id' | 'maxAgeSeconds'>>;
  database?: Resolver<Maybe<ResolversTypes['Database']>, ParentType, ContextType>;
  graph?: Resolver<Maybe<ResolversTypes['Graph']>, ParentType, ContextType, RequireFields<QueryGraphArgs, 'maxAgeSeconds' | 'name'>>;
  graphs?: Resolver<ReadonlyArray<ResolversTypes['Graph']>, ParentType, ContextType, RequireFields<QueryGraphsArgs, 'maxAgeSeconds'>>;
  job?: Resolver<Maybe<ResolversTypes['Job']>, ParentType, ContextType, RequireFields<QueryJobArgs, 'id'>>;
  jobs?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Job']>>, ParentType, ContextType, Partial<QueryJobsArgs>>;
  viewer?: Resolver<ResolversTypes['Viewer'], ParentType, ContextType>;
};

export type RelationshipTypeSummaryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['RelationshipTypeSummary'] = ResolversParentTypes['RelationshipTypeSummary']> = {
  exactRelationshipCount?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  from?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  properties?: Resolver<ReadonlyArray<ResolversTypes['PropertySummary']>, ParentType, ContextType>;
  relationshipCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  to?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type SavePayloadResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SavePayload'] = ResolversParentTypes['SavePayload']> = {
  cypher?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  userErrors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type SavedCommunityResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SavedCommunity'] = ResolversParentTypes['SavedCommunity']> = {
  community?: Resolver<Maybe<ResolversTypes['Community']>, ParentType, ContextType>;
  cypher?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  group?: Resolver<Maybe<ResolversTypes['Group']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  joined?: Resolver<Maybe<ReadonlyArray<ResolversTypes['ID']>>, ParentType, ContextType>;
  k?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  kind?: Resolver<Maybe<ResolversTypes['SavedKind']>, ParentType, ContextType>;
  lambda?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  layers?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  left?: Resolver<Maybe<ReadonlyArray<ResolversTypes['ID']>>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  obstacle?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  query?: Resolver<ReadonlyArray<ResolversTypes['ID']>, ParentType, ContextType>;
  savedAt?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  search?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  slices?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  vertexCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  vertexKeys?: Resolver<Maybe<ReadonlyArray<ResolversTypes['ID']>>, ParentType, ContextType>;
};

export type SavedCommunityConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SavedCommunityConnection'] = ResolversParentTypes['SavedCommunityConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['SavedCommunityEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['SavedCommunity']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type SavedCommunityEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SavedCommunityEdge'] = ResolversParentTypes['SavedCommunityEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['SavedCommunity'], ParentType, ContextType>;
};

export type SearchResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Search'] = ResolversParentTypes['Search']> = {
  community?: Resolver<Maybe<ResolversTypes['Community']>, ParentType, ContextType>;
  reason?: Resolver<Maybe<ResolversTypes['NoCommunity']>, ParentType, ContextType>;
  stats?: Resolver<ResolversTypes['SearchStats'], ParentType, ContextType>;
};

export type SearchStatsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SearchStats'] = ResolversParentTypes['SearchStats']> = {
  ageSeconds?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  algorithm?: Resolver<Maybe<ResolversTypes['Algorithm']>, ParentType, ContextType>;
  computeMs?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  consistent?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  readMs?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  verticesRead?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  within?: Resolver<Maybe<ResolversTypes['Candidates']>, ParentType, ContextType>;
};

export type SharedNodeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SharedNode'] = ResolversParentTypes['SharedNode']> = {
  layer?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  properties?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  vertexCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type UserErrorResolvers<ContextType = Context, ParentType extends ResolversParentTypes['UserError'] = ResolversParentTypes['UserError']> = {
  code?: Resolver<ResolversTypes['UserErrorCode'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type VertexResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Vertex'] = ResolversParentTypes['Vertex']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  key?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  labels?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  links?: Resolver<Maybe<ResolversTypes['LinkConnection']>, ParentType, ContextType, RequireFields<VertexLinksArgs, 'first'>>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  properties?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  skyline?: Resolver<Maybe<ReadonlyArray<ResolversTypes['Firmness']>>, ParentType, ContextType>;
};

export type VertexConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['VertexConnection'] = ResolversParentTypes['VertexConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['VertexEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Vertex']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
  totalCount?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
};

export type VertexEdgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['VertexEdge'] = ResolversParentTypes['VertexEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Vertex'], ParentType, ContextType>;
};

export type ViewerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Viewer'] = ResolversParentTypes['Viewer']> = {
  graphNames?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  refusal?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, RequireFields<ViewerRefusalArgs, 'action'>>;
  tokenName?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type WayResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Way'] = ResolversParentTypes['Way']> = {
  from?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  hops?: Resolver<ReadonlyArray<ResolversTypes['WayHop']>, ParentType, ContextType>;
  seen?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
};

export type WayHopResolvers<ContextType = Context, ParentType extends ResolversParentTypes['WayHop'] = ResolversParentTypes['WayHop']> = {
  label?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  type?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type Resolvers<ContextType = Context> = {
  Community?: CommunityResolvers<ContextType>;
  CommunityConnection?: CommunityConnectionResolvers<ContextType>;
  CommunityEdge?: CommunityEdgeResolvers<ContextType>;
  Comparison?: ComparisonResolvers<ContextType>;
  Database?: DatabaseResolvers<ContextType>;
  DateProperty?: DatePropertyResolvers<ContextType>;
  EditPayload?: EditPayloadResolvers<ContextType>;
  Evidence?: EvidenceResolvers<ContextType>;
  Explanation?: ExplanationResolvers<ContextType>;
  Exponent?: GraphQLScalarType;
  Firmness?: FirmnessResolvers<ContextType>;
  Graph?: GraphResolvers<ContextType>;
  GraphDeletePayload?: GraphDeletePayloadResolvers<ContextType>;
  GraphPayload?: GraphPayloadResolvers<ContextType>;
  Group?: GroupResolvers<ContextType>;
  GroupMemberConnection?: GroupMemberConnectionResolvers<ContextType>;
  GroupMemberEdge?: GroupMemberEdgeResolvers<ContextType>;
  Index?: IndexResolvers<ContextType>;
  JSON?: GraphQLScalarType;
  Job?: JobResolvers<ContextType>;
  JobPayload?: JobPayloadResolvers<ContextType>;
  LabelSummary?: LabelSummaryResolvers<ContextType>;
  Layer?: LayerResolvers<ContextType>;
  LeftOut?: LeftOutResolvers<ContextType>;
  Link?: LinkResolvers<ContextType>;
  LinkConnection?: LinkConnectionResolvers<ContextType>;
  LinkEdge?: LinkEdgeResolvers<ContextType>;
  LinkPreview?: LinkPreviewResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  NoCommunity?: NoCommunityResolvers<ContextType>;
  PageInfo?: PageInfoResolvers<ContextType>;
  PropertySummary?: PropertySummaryResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  RelationshipTypeSummary?: RelationshipTypeSummaryResolvers<ContextType>;
  SavePayload?: SavePayloadResolvers<ContextType>;
  SavedCommunity?: SavedCommunityResolvers<ContextType>;
  SavedCommunityConnection?: SavedCommunityConnectionResolvers<ContextType>;
  SavedCommunityEdge?: SavedCommunityEdgeResolvers<ContextType>;
  Search?: SearchResolvers<ContextType>;
  SearchStats?: SearchStatsResolvers<ContextType>;
  SharedNode?: SharedNodeResolvers<ContextType>;
  UserError?: UserErrorResolvers<ContextType>;
  Vertex?: VertexResolvers<ContextType>;
  VertexConnection?: VertexConnectionResolvers<ContextType>;
  VertexEdge?: VertexEdgeResolvers<ContextType>;
  Viewer?: ViewerResolvers<ContextType>;
  Way?: WayResolvers<ContextType>;
  WayHop?: WayHopResolvers<ContextType>;
};

