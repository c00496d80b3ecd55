// A part: the key of a vertex of a further kind.
$keyPrefixes[{{kind}}] + toString({{node}}.{{key}})
