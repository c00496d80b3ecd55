import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { readDataset } from '../../../src/formats/readDataset.js';
import { plain, read, writeFiles } from '../../support/files.js';

const EDGES = 'source,target,layer\na,b,x\n';
const withTable = (attributes, flags) => read(EDGES, { attributes, ...flags });

/** What a column of two cells becomes. */
async function values(cells, flags, separator = '\t') {
  const { vertices } = await withTable(`id${separator}x\na${separator}${cells[0]}\nb${separator}${cells[1]}\n`, flags);
  return ['a', 'b'].map((key) => vertices[key]?.attributes.x);
}

describe('vertex tables', () => {
  const ANN = { a: { name: 'Ann', attributes: { age: 30.5, team: 'red' } } };
  test.each([
    ['plain', 'id,name,age,team\na,Ann,30.5,red\n'],
    ['a German spreadsheet', 'Staff;;;\r\n;;;\r\nID;NAME;age;team\r\na;Ann;30,5;red\r\nTotal;;30,5;\r\n'],
    ['a title that starts like a header', 'Name,Staff\nid,name,age,team\na,Ann,30.5,red\n'],
    ['Gephi', 'Id,Label,timeset,age,team\na,Ann,,30.5,red\n'],
    ['pandas', ',id,name,age,team\n0,a,Ann,30.5,red\n'],
    ['pandas, keyed by its index', ',name,age,team\na,Ann,30.5,red\n'],
    ['neo4j-admin', 'p:ID(P),name,age:float,team:string,x:IGNORE\na,Ann,30.5,red,1\n'],
    ['an unfamiliar key', 'employee,name,age,team\na,Ann,30.5,red\n'],
  ])('%s', async (_, table) => {
    expect((await withTable(table)).vertices).toEqual(ANN);
    expect((await read({ 'people.csv': table, 'ties.csv': EDGES })).vertices).toEqual(ANN);
  });

  test('features beside a key are no edge', async () => {
    const { vertices } = await read({ 'e.csv': EDGES, 'v.csv': 'id,x1,x2,start,end\na,1,2,3,4' });
    expect(vertices.a.attributes).toEqual({ x1: 1, x2: 2, start: 3, end: 4 });
  });

  test('flags pick the key, the name and the attributes', async () => {
    const table = 'id,login,called,age,key\n1,a,Ann,30,k\n';
    const flags = { 'key-column': 'login', 'name-column': 'called', 'attribute-columns': 'Age' };
    expect((await withTable(table, flags)).vertices).toEqual({
      a: { name: 'Ann', attributes: { age: 30 }, properties: { id: 1, key_: 'k' } },
    });
    await expect(withTable(table, { 'attribute-columns': 'aeg,age' })).rejects.toThrow('"aeg". Did you mean "age"');
  });

  test('any column name is kept', async () => {
    const { vertices } = await withTable('id,__proto__,constructor\na,1,2');
    expect(JSON.stringify(vertices.a.attributes)).toBe('{"__proto__":1,"constructor":2}');
  });

  test.each([
    [
      ['1,5', '1.200,25'],
      [1.5, 1200.25],
    ],
    [
      ['1,200.5', '3'],
      [1200.5, 3],
    ],
    [
      ['1 200', '1e-3'],
      [1200, 0.001],
    ],
    [
      ['1.234', '2'],
      [1.234, 2],
    ],
    [
      ['(5)', '２-'],
      [-5, -2],
    ],
    [
      ['NA', '08'],
      [undefined, 8],
    ],
    [
      ['#DIV/0!', '1'],
      [undefined, 1],
    ],
    [
      ['007', '12'],
      ['007', '12'],
    ],
    [
      ['NA', 'DE'],
      ['NA', 'DE'],
    ],
    [
      ['[1, 2]', '[0.5 -1]'],
      [
        [1, 2],
        [0.5, -1],
      ],
    ],
    [
      ['jazz; rock', 'pop'],
      [['jazz', 'rock'], ['pop']],
    ],
    [
      ["['a, b', 'c']", '[]'],
      [['a, b', 'c'], undefined],
    ],
  ])('%j is read as %j', async (cells, expected) => expect(await values(cells)).toEqual(expected));

  test('a decimal mark is not guessed', async () => {
    await expect(values(['1,234', '2'])).rejects.toThrow(
      'line 2: "1,234" in "x" may have decimals or thousands. Give --decimal',
    );
    await expect(values(['1.234', '2'], {}, ';')).rejects.toThrow('--decimal');
    await expect(values(['1.5', '2,5'])).rejects.toThrow('line 3: The "x" of vertex "b" is "2,5"');
    expect(await values(['1,234', '2'], { decimal: 'comma' })).toEqual([1.234, 2]);
    expect(await values(['1,234', '2'], { decimal: 'point' })).toEqual([1234, 2]);
    expect((await withTable('id;x;y\na;1.234;0,5')).vertices.a.attributes).toEqual({ x: 1234, y: 0.5 });
  });

  test('a word among numbers is pointed at', async () => {
    expect((await withTable('id,x\na,1\nb,2\nc,about 3')).notes).toContain('because of "about 3" on line 4');
  });

  test.each([
    ['id,x\na,1\na,2', 'line 3: Vertex "a" has two different values of "x".'],
    ['id,x\na,1\nb,inf', 'line 3: The "x" of vertex "b" is "inf", which is not a finite number.'],
    ['id,x\na,1,2\nb,1\nc,1', 'line 2: The header has 2 columns, but this row has 3.'],
    ['id,x,x\na,1,2', 'Two columns are called "x".'],
  ])('%j is refused', (table, message) => expect(withTable(table)).rejects.toThrow(message));

  test('an attribute has one kind over all files', async () => {
    const files = { 'e.csv': EDGES, '1.csv': 'id,x\na,1', '2.csv': 'id,x\nb,red' };
    await expect(read(files)).rejects.toThrow(
      'Vertex "b" has keywords as "x", but the vertices before it have a number.',
    );
  });
});

describe('vectors', () => {
  test.each(['a [1, 0.5]\r\nc [0, -2e1]\r\n', 'a 1 0.5\nc 0 -20', '2 2\na 1 0.5\nc 0 -20'])('%j', async (content) => {
    const { vertices, report } = await withTable(content);
    expect(vertices).toEqual({ a: { attributes: { vector: [1, 0.5] } }, c: { attributes: { vector: [0, -20] } } });
    expect(report).toMatchObject({ vertexCount: 3, isolatedVertexCount: 1 });
  });

  test.each([
    ['b [1]', 'Vertex "b" has a vector of 1 as "vector", but the vertices before it have a vector of 2.'],
    ['b [1, nan]', 'The vector of vertex "b" holds "nan", which is not a finite number.'],
    ['b [1, 1e999]', 'The vector of vertex "b" holds "1e999", which is not a finite number.'],
    ['b [1, ]', 'The vector of vertex "b" holds "", which is not a finite number.'],
    ['b [1, 2', 'Expected a key and a vector'],
  ])('%s is refused', (row, cause) =>
    expect(withTable(`a [1, 2]\n${row}`)).rejects.toThrow(`attributes.txt, line 2: ${cause}`),
  );
});

describe('CoMuNe sets', () => {
  const SET = {
    'toy_multiplex.edges': '1 1 2 1\n2 2 3 1\n',
    'toy_nodes.txt': 'nodeID nodeLabel\n1 Ann\n2 Bo van Dam\n3 Cy\n',
    'toy_layers.txt': 'layerID layerLabel\n1 work\n2 lunch (on Fridays)\n',
  };
  const NAMED = ['Ann|Bo van Dam|work', 'Bo van Dam|Cy|lunch (on Fridays)'];
  const NUMBERED = ['1|2|1', '2|3|2'];

  test('use their names, in any order of files', async () => {
    expect((await read(SET)).edges).toEqual(NAMED);
    expect((await read(Object.fromEntries(Object.entries(SET).reverse()))).edges).toEqual(NAMED);
  });

  test('are found on disk only on request', async () => {
    const [edges] = writeFiles(SET);
    expect(plain(await readDataset([edges], { siblings: true }, unmonitored)).edges).toEqual(NAMED);
    expect(plain(await readDataset([edges], {}, unmonitored)).edges).toEqual(NUMBERED);
  });

  test('take attributes by number or by name', async () => {
    const { vertices } = await read(SET, { attributes: '1 [1]\nCy [3]' });
    expect([vertices.Ann.attributes, vertices.Cy.attributes]).toEqual([{ vector: [1] }, { vector: [3] }]);
  });

  test('keep their numbers on request, or where names repeat', async () => {
    const { 'toy_layers.txt': _, ...set } = SET;
    expect((await read(set, { 'key-column': 'nodeID' })).edges).toEqual(NUMBERED);
    const { edges, vertices } = await read({ ...set, 'toy_nodes.txt': 'nodeID nodeLabel\n1 Ann\n2 Ann\n3 Cy\n' });
    expect([edges, vertices[2]]).toEqual([NUMBERED, { name: 'Ann' }]);
  });
});
