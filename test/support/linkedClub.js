// A made-up model with one of each irregularity, and ways to link it.
export const CLUB = `
  CREATE (a:Person {id: 'a', age: 30, big: 9007199254740993, born: date('1994-02-03'), home: point({x: 1, y: 2})}),
    (b:Person {id: 2, age: 40}), (c:Person {id: 'c', age: 50}), (d:Person {id: 'd'}), (keyless:Person {age: 20}),
    (chess:Club {title: 'chess', since: datetime('2020-01-31T23:30[America/New_York]')}), (choir:Club {title: 'choir'}),
    (a)-[:KNOWS {years: 3}]->(b), (b)-[:KNOWS {years: 9}]->(a), (b)-[:KNOWS {years: 5}]->(c), (c)-[:KNOWS {years: 4}]->(a),
    (c)-[:KNOWS]->(d), (a)-[:KNOWS {years: 1}]->(a), (a)-[:KNOWS {years: 1}]->(chess), (a)-[:KNOWS]->(keyless)
  FOREACH (member IN [a, b, c, d, keyless] | CREATE (member)-[:JOINED]->(chess))
  FOREACH (member IN [a, b] | CREATE (member)-[:JOINED]->(choir))`;
export const KNOWS = { types: ['KNOWS'] };
export const JOINED = { types: ['JOINED'], through: 'Club' };
export const people = (rest) => ({
  name: 'people',
  label: 'Person',
  keyProperty: 'id',
  layers: [KNOWS, JOINED],
  ...rest,
});
export const SUMMARY = 'vertexCount linkCount layers { name edgeCount } leftOut { reason count } warnings';
export const PREVIEW = `query ($input: GraphLinkInput!) { database { preview(input: $input) { ${SUMMARY} crowded { layer vertexCount properties } } } }`;

export const lastCommit = async (store) => (await store.database.readLatest({ text: 'RETURN 1' })).bookmark.text;
