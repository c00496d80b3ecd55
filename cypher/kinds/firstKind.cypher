// A part: the value for the first kind that fits, or null.
(CASE {{whens}} END)
