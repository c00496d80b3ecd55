MATCH (:{{label}})-[{{types}}]->(:{{label}}) RETURN 1 LIMIT 1
