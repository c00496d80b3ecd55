// Without the coalesce, Neo4j 5.26 answers this from the key's index, which lacks the nodes that have no key.
MATCH (vertex:{{label}})
WITH coalesce({{keyOf vertex}}, false) AS key
WHERE NOT (key IS :: STRING OR ($integerKeys AND key IS :: INTEGER))
RETURN count(*)
