CREATE RANGE INDEX {{name}} IF NOT EXISTS FOR (vertex:{{label}}) ON (vertex.{{key}})
