// A part: binds a variable to each node that has one of these keys.
MATCH ({{node}}:{{label}}) WHERE {{node}}.{{key}} IN {{keys}}
