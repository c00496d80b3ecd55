// One row, as the driver pays more for a row than for a list entry.
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN collect(vertex.{{key}}), collect(coalesce(vertex.{{links}}, false))
