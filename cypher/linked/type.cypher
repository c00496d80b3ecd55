// A part: a value to return.
type({{element}})
