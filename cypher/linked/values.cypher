// A part: what firmtruss needs to know of a stretch with these `nodes` and `relationships`. A probe is [kind, place, property].
[probe IN ${{probes}} | CASE probe[0]
  WHEN 'node' THEN nodes[probe[1]][probe[2]]
  WHEN 'id' THEN elementId(nodes[probe[1]])
  WHEN 'relationship' THEN relationships[probe[1]][probe[2]]
  ELSE type(relationships[probe[1]])
END]
