// A part: a value to return.
({{element}}:{{name}})
