// A part: binds `element` to each node with the label.
(element{{names}})
