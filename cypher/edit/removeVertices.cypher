MATCH (vertex:{{label}}) WHERE vertex.key IN $keys DETACH DELETE vertex
