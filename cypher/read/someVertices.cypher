// A vertex with too many neighbours to send is passed over, as a 'hub' or as 'large'. A degree costs nothing to count.
WITH {{keys}} AS keys
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN keys
WITH vertex, COUNT { (vertex)--() } AS degree
WITH vertex, CASE
  WHEN CASE WHEN degree > $mostEdges THEN {{isHub}} ELSE false END THEN 'hub'
  WHEN degree > $mostRelationships THEN 'large'
END AS passed
RETURN vertex.{{key}}, passed, {{neighbours}}, [name IN $tested | vertex[name]]
