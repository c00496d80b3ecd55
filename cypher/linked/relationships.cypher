// A part: binds `element` to each relationship of the types.
()-[element{{names}}]->()
