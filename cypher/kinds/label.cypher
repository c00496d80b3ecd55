// A part: one of the labels in `:A|B`.
{{label}}
