// A part: as tested.cypher, where the conditions depend on the node's kind.
[name IN $tested | {{node}}[name]] + [{{kind}}]
