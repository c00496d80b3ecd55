// A part: as matchText.cypher, where nothing is searched for.
WITH vertex, key, 0 AS closeness
