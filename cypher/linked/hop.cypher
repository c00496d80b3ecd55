// A part: one step of a way.
-[{{types}}]-({{labels}})
