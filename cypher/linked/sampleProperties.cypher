MATCH {{elements}} WITH element LIMIT $sample
UNWIND keys(element) AS name
WITH element, name WHERE NOT name STARTS WITH $reserved
RETURN name, collect(DISTINCT replace(valueType(element[name]), ' NOT NULL', ''))
