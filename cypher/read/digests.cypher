// A sum for each bucket of relationships, which rescan.ts also computes from a graph in memory.
MATCH (from:{{label}})-[edge{{types}}]->(to{{toLabel}})
WITH id(from) + id(to) AS total, abs(id(from) - id(to)) AS gap, $salts[type(edge)] AS salt
WITH (total - gap) / 2 % $buckets AS bucket, (total * $totalFactor + gap * $gapFactor + salt) % $prime AS mixed
WITH bucket, mixed * mixed % $prime AS squared
RETURN toFloat(bucket), toFloat(sum(squared * squared % $secondPrime) % $secondPrime)
