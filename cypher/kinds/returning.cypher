// A part: one branch of a union.
{{lookUp}} RETURN {{node}}
