// One row, as the driver pays more for a row than for a list entry.
{{lookUp vertex $keys}}
WITH vertex WHERE NOT id(vertex) IN $except
RETURN collect({{keyOf vertex}}), collect(coalesce(vertex.{{links}}, false))
