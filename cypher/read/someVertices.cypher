// A vertex with too many neighbours to send is passed over, as a 'hub' or as 'large'. A degree costs nothing to count.
WITH {{keys}} AS keys
{{lookUp vertex keys}}
WITH vertex, COUNT { (vertex)--() } AS degree
WITH vertex, CASE
  WHEN CASE WHEN degree > $mostEdges THEN {{isHub}} ELSE false END THEN 'hub'
  WHEN degree > $mostRelationships THEN 'large'
END AS passed
RETURN {{keyOf vertex}}, passed, {{neighbours}}, {{testedOf vertex}}
