// A part: keeps the vertices whose key starts with $text, or whose name holds all of its $words. A further kind's key
// is also tried without its label. The name is that key where there is no other, and has spaces around each word.
WITH vertex, key, substring(key, size($keyPrefixes[{{kindOf vertex}}])) AS ownKey
WITH vertex, key, ownKey,
  CASE WHEN size($nameProperties[{{kindOf vertex}}]) = 0 THEN ' ' + ownKey ELSE {{name}} END + ' ' AS name
// Folding is slow, so most plain text is turned away first, and only what needs it is gone through letter by letter.
WHERE any(text IN [toLower(key + name)] WHERE text CONTAINS $words[0] OR NOT text =~ '[ -~]*')
WITH vertex, key, [text IN [key, ownKey, name] | toLower(normalize(text, NFKD))] AS texts
WITH vertex, key, [text IN texts | CASE WHEN text =~ $folded THEN text ELSE
  reduce(done = '', character IN [i IN range(0, size(text) - 1) | substring(text, i, 1)] |
    done + coalesce($folds[character], character))
END] AS texts
WITH vertex, key, texts[..2] AS keys, texts[2] AS name
WHERE any(text IN keys WHERE text STARTS WITH $text) OR all(word IN $words WHERE name CONTAINS word)
WITH vertex, key, CASE
  WHEN $text IN keys THEN 5
  WHEN name = ' ' + trim($text) + ' ' THEN 4
  WHEN all(word IN $words WHERE name CONTAINS ' ' + trim(word) + ' ') THEN 3
  WHEN any(text IN keys WHERE text STARTS WITH $text) OR name STARTS WITH ' ' + ltrim($text) THEN 2
  WHEN all(word IN $words WHERE name CONTAINS ' ' + ltrim(word)) THEN 1
  ELSE 0
END AS closeness
