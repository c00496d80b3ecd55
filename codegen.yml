# Writes the resolvers' types from the schema: npm run codegen
# app/server/cacheIds.ts gives the ids of that file, so resolvers do not.
schema: [schema/*.graphql, "!schema/cacheIds.graphql"]
generates:
  resolvers/generated.ts:
    plugins: [typescript, typescript-resolvers]
    config:
      enumsAsTypes: true
      useTypeImports: true
      immutableTypes: true
      disableDescriptions: true
      contextType: ./context.js#Context
      scalars: { ID: string, JSON: unknown, Exponent: number }
      mapperTypeSuffix: Parent
      mappers:
        Graph: ./parents.js#Graph
        Index: ./parents.js#Graph
        Vertex: ./parents.js#Vertex
        Link: ./parents.js#Link
        Search: ./parents.js#Search
        NoCommunity: ./parents.js#NoCommunity
        Community: ./parents.js#Community
        Group: ./parents.js#Group
        GroupMemberConnection: ./parents.js#GroupMemberConnection
        GroupMemberEdge: ./parents.js#GroupMemberEdge
        SavedCommunity: ./parents.js#SavedCommunity
        SavedCommunityConnection: ./parents.js#SavedCommunityConnection
        DateProperty: ./parents.js#DateProperty
        Job: ./parents.js#Job
        VertexConnection: ./parents.js#VertexConnection
        LinkConnection: ./parents.js#LinkConnection
        CommunityConnection: ./parents.js#CommunityConnection
        EditPayload: ./parents.js#EditPayload
        Database: ./parents.js#Database
        LinkPreview: ./parents.js#LinkPreview
        LeftOut: ./parents.js#LeftOut
        LabelSummary: ./parents.js#LabelSummary
        RelationshipTypeSummary: ./parents.js#RelationshipTypeSummary
