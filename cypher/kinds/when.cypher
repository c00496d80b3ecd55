// A part: a value, for a node that has the kind's label and a key.
WHEN {{node}}:{{label}} AND ({{node}}.{{key}} IS :: STRING NOT NULL OR {{node}}.{{key}} IS :: INTEGER NOT NULL)
THEN {{value}}
