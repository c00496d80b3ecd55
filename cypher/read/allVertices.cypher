MATCH (vertex:{{label}})
RETURN {{keyOf vertex}}, toFloat(id(vertex)), {{relationships}}, {{testedOf vertex}} LIMIT $sample
