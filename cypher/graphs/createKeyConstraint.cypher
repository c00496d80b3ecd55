CREATE CONSTRAINT {{label}} IF NOT EXISTS FOR (vertex:{{label}}) REQUIRE vertex.key IS UNIQUE
