// A part: as lookUp.cypher, with one seek for each kind. A node with two of the labels has only one of their keys.
CALL (*) { {{lookUps}} }
WITH * WHERE {{key}} IN {{keys}}
