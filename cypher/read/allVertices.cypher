MATCH (vertex:{{label}})
RETURN {{keyOf vertex}}, {{relationships}}, {{testedOf vertex}} LIMIT $sample
