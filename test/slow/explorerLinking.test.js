import { beforeAll, describe, expect, test } from 'vitest';
import { openPage, soon } from '../support/explorerPage.js';
import { chrome, explorerSuite } from '../support/explorerSuite.js';
import { USER_ERRORS } from '../support/stack.js';

describe.skipIf(!chrome)('linking in the explorer', () => {
  const suite = explorerSuite();
  const definitionOf = async (graph) =>
    (await suite.stack.ask('query ($graph: String!) { database { definition(graph: $graph) } }', { graph })).database
      .definition;

  // A made-up shop and made-up films, which both use HAS.
  beforeAll(() =>
    suite.other.run(`
      CREATE (d:Device {serial: 'd1'}), (p:Product {title: 'Kettle'}), (f:Film {title: 'One', year: 2020})
      CREATE (:Actor {name: 'Ada'})-[:HAS]->(f), (:Actor {name: 'Bo'})-[:HAS]->(f), (:Director {name: 'Cy'})-[:DIRECTED]->(f)
      WITH d, p UNWIND range(1, 5) AS i
      CREATE (c:Customer {customerId: i, firstName: 'Customer', lastName: 'No ' + i, city: ['Oslo', 'Bern', 'Rome'][i % 3]})
      CREATE (c)-[:HAS]->(:Order)-[:HAS]->(p)
      FOREACH (_ IN CASE WHEN i <= 4 THEN [1] ELSE [] END |
        CREATE (c)-[:USED {from: date({year: 2024, month: i}), to: date({year: 2024, month: i + 1})}]->(d))
      WITH collect(c) AS all UNWIND [[0, 4, 60, '01/02/2024'], [4, 0, 50, '03/02/2024'], [1, 2, 70, '01/05/2024']] AS row
      WITH all[row[0]] AS a, all[row[1]] AS b, row CREATE (a)-[:PAID {amount: row[2], day: row[3]}]->(b)`),
  );

  async function open(path = '') {
    const opened = await openPage(suite.browser, suite.stack.url + path);
    const { page, region } = opened;
    const field = (label, within = page) => within.getByLabel(label, { exact: true });
    return {
      ...opened,
      field,
      tick: (name) => page.getByRole('checkbox', { name: new RegExp(`^${name}`) }).check(),
      unfold: (name) =>
        page
          .getByRole('list', { name: 'Layers' })
          .getByRole('button', { name: new RegExp(`^${name}`) })
          .click(),
      ways: () => page.getByRole('list', { name: 'Ways', exact: true }).locator('strong').allInnerTexts(),
      previewed: (text) => soon(() => region('Preview').innerText()).toMatch(text),
      choose: (label, option, within) => field(label, within).selectOption({ label: option }),
      async add(label, name) {
        await field(label).fill(name);
        await page.keyboard.press('Enter');
      },
    };
  }

  test('links by the ways that exist, with conditions, periods, thresholds and splits', async () => {
    const { page, button, region, drawn, field, tick, unfold, ways, previewed, choose, add } = await open();
    await button('Link Neo4j data').click();
    await tick('Customer');
    await soon(ways).toEqual(['PAID', 'same Device', 'same Product']);
    await tick('same Device');
    await previewed('5 vertices, 6 links, 1 layer');
    await unfold('same Device');
    await field('Skip if shared by over').fill('3');
    await previewed('5 vertices, 0 links');
    await field('Skip if shared by over').fill('');
    await tick('Only at the same time');
    await previewed('5 vertices, 3 links');

    await tick('PAID');
    await unfold('PAID');
    await tick('Require a total');
    await previewed('Fill in or remove what is still empty.');
    expect(await button('Link and index').isDisabled()).toBe(true);
    await field('Adds up to at least').fill('70');
    await choose('Split into layers by', 'day');
    await choose('One layer for each', 'quarter');
    await field('Date format').fill('dd/MM/yyyy');
    await previewed(/PAID:2024-Q1\s+1 edge\s+PAID:2024-Q2\s+1 edge/);

    const vertices = page.getByRole('group', { name: 'Customer vertices' });
    await vertices.getByRole('button', { name: 'Add a condition' }).click();
    await choose('Test', 'is one of', vertices);
    await vertices.getByLabel('Values, one a line').fill('Bern\nRome\n');
    await tick('same Product');
    await tick('Hide properties');
    await add('Properties to show', 'amount');
    await previewed('4 vertices, 6 links');

    // A slip of the key loses nothing.
    await page.keyboard.press('Escape');
    await button('Link Neo4j data').click();
    await previewed('4 vertices, 6 links');
    expect(await suite.graphNames()).toEqual([]);
    await button('Link and index').click();
    await page.getByText('The index is fresh.').waitFor();
    expect(await definitionOf('Customer')).toMatchObject({
      keyProperty: 'customerId',
      nameProperties: ['firstName', 'lastName'],
      where: [{ property: 'city', in: ['Bern', 'Rome'] }],
      shownProperties: ['firstName', 'lastName', 'day', 'amount'],
      layers: [
        { types: ['USED'], through: 'Device', overlap: { start: 'from', end: 'to' } },
        { types: ['PAID'], minSum: { property: 'amount', atLeast: 70 }, splitEvery: 'QUARTER' },
        { name: 'same Product', through: 'Product' },
      ],
    });
    await page.goto(`${suite.stack.url}/#graph=Customer&query=1&k=4&lambda=1`);
    await drawn(['1', '2', '4', '5']);
    await region('Members').getByText('Customer No 4').waitFor();
    const [{ count }] = await suite.other.run('MATCH (c:Customer {customerId: 1}) RETURN size(keys(c)) AS count');
    expect(count).toBe(4n);
  });

  test('joins actors to directors, by a way that is offered and by one of the user’s own', async () => {
    const { page, button, tick, ways, previewed, choose, add } = await open();
    await button('Link Neo4j data').click();
    await tick('Actor');
    await tick('Director');
    await soon(ways).toEqual(['same Film', 'HAS and DIRECTED']);
    await tick('HAS and DIRECTED');
    await previewed('3 vertices, 2 links, 1 layer');
    await button('Add a way of your own').click();
    await choose('Joined by', 'a path');
    await add('Hop 1 follows', 'HAS');
    await button('Add a hop').click();
    await choose('To', 'Film');
    await add('Hop 2 follows', 'HAS');
    await previewed('3 vertices, 3 links, 2 layers');
    await page.getByLabel('Layer name').fill('HAS and DIRECTED');
    await previewed('Give each a “Layer name” of its own.');
    expect(await button('Link and index').isDisabled()).toBe(true);
  });

  test('changes a link, and keeps every part of it that the user leaves alone', async () => {
    const input = {
      name: 'shop',
      label: 'Customer',
      keyProperty: 'customerId',
      nameProperty: 'lastName',
      also: [{ label: 'Actor', keyProperty: 'name', where: [{ property: 'name', notEquals: '' }] }],
      attributeProperties: ['city'],
      shownProperties: ['lastName', 'city', 'amount'],
      layers: [
        { types: ['PAID'], minCount: 1, where: [{ on: 'PAID', property: 'amount', atLeast: 1.5, atMost: '999' }] },
        { types: ['USED', 'HAS'], through: 'Device', maxShared: 9, overlap: { start: 'from', end: 'to' } },
        {
          name: 'far',
          path: [
            { types: ['HAS'] },
            { types: ['HAS'], label: 'Product' },
            { types: ['HAS'] },
            { types: ['HAS'], label: 'Customer' },
          ],
        },
      ],
    };
    await suite.stack.mutate(`mutation ($input: GraphLinkInput!) { graphLink(input: $input) { ${USER_ERRORS} } }`, {
      input,
    });
    const before = await definitionOf('shop');
    const { page, button, menu, field, unfold, previewed } = await open('/#graph=shop');
    await menu('Manage', 'Change the link');
    for (const layer of ['far', 'USED', 'PAID']) await unfold(layer);
    await field('From').fill('65');
    await previewed(/PAID\s+1 edge/);
    await button('Change the link').click();
    await page.getByText('7 vertices, 14 edges, 3 layers').waitFor();
    before.layers[0].where[0].atLeast = 65;
    expect(await definitionOf('shop')).toEqual(before);
  });
});
