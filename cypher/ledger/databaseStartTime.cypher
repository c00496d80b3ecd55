SHOW DATABASES YIELD name, lastStartTime WHERE name = $name RETURN toString(lastStartTime)
