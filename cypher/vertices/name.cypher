// A part: a vertex's name, with a space before each of its parts.
reduce(name = '', property IN $nameProperties[{{kindOf vertex}}] |
  name + coalesce(' ' + toStringOrNull(vertex[property]), ''))
