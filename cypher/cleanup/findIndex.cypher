// A constraint's index has its name, and is there alone where making the constraint was cut short.
SHOW INDEXES YIELD name, owningConstraint WHERE name = $name RETURN owningConstraint IS NOT NULL
