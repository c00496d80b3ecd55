// A part: what vertexFilter.ts judges a node by.
[name IN $tested | {{node}}[name]]
