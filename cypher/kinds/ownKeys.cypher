// A part: what a further kind's key property may hold, given these keys of vertices.
[wanted IN {{keys}} WHERE wanted STARTS WITH $keyPrefixes[{{kind}}] | substring(wanted, size($keyPrefixes[{{kind}}]))]
  + [wanted IN {{keys}} WHERE wanted STARTS WITH $keyPrefixes[{{kind}}] |
    toIntegerOrNull(substring(wanted, size($keyPrefixes[{{kind}}])))]
