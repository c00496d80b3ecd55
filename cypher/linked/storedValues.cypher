MATCH {{elements}} WITH element[$property] AS value WHERE value IS NOT NULL
RETURN value, replace(valueType(value), ' NOT NULL', '') LIMIT $limit
