{{lookUp vertex $keys}}
RETURN {{keyOf vertex}}, [name IN $names | vertex[name]], {{testedOf vertex}}
