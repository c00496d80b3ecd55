// A part: the shared nodes that these vertices reach from one side. The subquery makes Neo4j start at the vertex.
{{lookUp vertex $keys}}
WITH vertex AS {{vertex}}
UNWIND COLLECT { MATCH (node0{{labels}}){{hops}} RETURN node0 } AS shared
RETURN DISTINCT shared
