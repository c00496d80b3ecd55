// A part: a value to return. The feed names nodes by these numbers.
id({{element}})
