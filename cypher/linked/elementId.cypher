// A part: a value to return.
elementId({{element}})
