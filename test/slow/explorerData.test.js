import { afterAll, afterEach, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { findChrome, launchChrome } from '../support/browser.js';
import { examplePath, importExample, openPage, soon } from '../support/explorerPage.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const chrome = findChrome();

describe.skipIf(!chrome)('getting at data in the explorer', () => {
  let stack;
  let browser;
  let other;
  const graphNames = async () => (await stack.ask('{ graphs { name } }')).graphs.map(({ name }) => name);

  beforeAll(async () => {
    other = otherProgram(inject('neo4j'));
    await other.wipe();
    [stack, browser] = await Promise.all([startStack(inject('neo4j')), launchChrome(chrome)]);
  });
  afterEach(async () => {
    for (const name of await graphNames())
      await stack.mutate(`mutation ($name: String!) { graphDelete(name: $name) { ${USER_ERRORS} } }`, { name });
  });
  afterAll(() => Promise.all([browser?.close(), stack?.close(), other?.close()]));

  test('uploads files, and asks about one that is ambiguous', async () => {
    const { page, button, menu, region, drawn, drawing } = await openPage(browser, stack.url, {
      expected: /status of 400/,
    });
    await page.getByRole('heading', { name: 'No graph yet' }).waitFor();
    await button('Upload files').click();
    await page.getByLabel(/^Edges/).setInputFiles(examplePath('edges'));
    await page.getByLabel(/^Vertices/).setInputFiles(examplePath('people'));
    await soon(() => region('Preview').innerText()).toMatch(/harbour-people\.csv/);
    expect(await graphNames()).toEqual([]);
    await button('Import').click();
    await button('Explore it').click();
    await page.getByText('60 vertices, 461 edges, 5 layers').waitFor();
    await page.locator('.suggestions button').first().click();
    await soon(async () => (await drawing())?.query.length).toBe(1);

    await menu('Add graph', 'Upload files');
    const buffer = Buffer.from('1 2 3\n2 3 1\n3 1 2\n');
    await page.getByLabel(/^Edges/).setInputFiles({ name: 'three.txt', mimeType: 'text/plain', buffer });
    await button('--columns source,target,weight').click();
    await region('Preview').locator('.report').waitFor();
    await page.getByLabel('Graph name').fill('harbour-edges');
    await soon(() => button('Import').isDisabled()).toBe(true);
    await page.getByLabel('Replace the graph').check();
    await button('Import').click();
    await button('Explore it').click();
    await page.getByText('3 vertices, 3 edges, 1 layer').waitFor();
    await button('1').click();
    await drawn(['1', '2', '3']);
    expect(await graphNames()).toEqual(['harbour-edges']);
  });

  test('links data by a label and the ways between its nodes, with a preview', async () => {
    await other.run(`
      CREATE (d:Device {serial: 'd1'}), (p:Product {title: 'Kettle'})
      WITH d, p UNWIND range(1, 5) AS i
      CREATE (c:Customer {customerId: i, name: 'Customer ' + i})-[:PLACED]->(:Order)-[:CONTAINS]->(p)
      WITH c, d, i WHERE i <= 4 CREATE (c)-[:USED]->(d)`);
    await other.run('MATCH (a:Customer {customerId: 1}), (b:Customer {customerId: 5}) CREATE (a)-[:REFERRED]->(b)');
    const { page, button, region, drawn } = await openPage(browser, stack.url);
    const preview = () => region('Preview').innerText();
    await button('Link Neo4j data').click();
    await page.getByRole('radio', { name: 'Customer' }).check();
    await page.getByRole('checkbox', { name: 'same Device' }).check();
    await soon(preview).toContain('5 vertices, 6 links, 1 layer');
    await page.getByLabel('Skip if shared by over').fill('3');
    await soon(preview).toContain('5 vertices, 0 links');
    await page.getByLabel('Skip if shared by over').fill('');
    await page.getByRole('checkbox', { name: 'same Product' }).check();
    await page.getByRole('checkbox', { name: 'REFERRED' }).check();
    await soon(preview).toMatch(
      /10 links, 3 layers\s+same Product\s+10 edges\s+same Device\s+6 edges\s+REFERRED\s+1 edge/,
    );
    expect(await graphNames()).toEqual([]);

    await button('Link and index').click();
    await page.getByText('The index is fresh.').waitFor();
    await page.goto(`${stack.url}/#graph=Customer&query=1&k=4&lambda=2`);
    await drawn(['1', '2', '3', '4']);
    await region('Members').getByText('Customer 4').waitFor();
    const [{ properties }] = await other.run('MATCH (c:Customer {customerId: 1}) RETURN keys(c) AS properties');
    expect(properties.sort()).toEqual(['customerId', 'name']);
  });

  test('builds an index, and shows its progress', async () => {
    await stack.createGraph(
      'plain',
      [
        ['a', 'b', 'x'],
        ['b', 'c', 'x'],
        ['a', 'c', 'x'],
      ],
      { index: false },
    );
    const { page, button, drawn } = await openPage(browser, stack.url);
    await button('a').click();
    await drawn(['a', 'b', 'c']);
    // So small a build may end between two polls.
    const bars = await page.evaluateHandle(() => {
      const labels = new Set();
      const note = () => labels.add(document.querySelector('progress')?.ariaLabel);
      new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
      return labels;
    });
    await button('Build index').click();
    await page.getByText('The index is fresh.').waitFor();
    expect(await bars.evaluate((labels) => [...labels])).toContain('Building the index');
    expect(await stack.graph('plain', 'index { status }')).toEqual({ index: { status: 'FRESH' } });
  });

  test('asks for the token, keeps it out of URLs, and says when the server is gone', async () => {
    await importExample(stack);
    const [token, readToken] = ['made-up-token-that-writes', 'made-up-token-that-reads'];
    const guarded = await startStack(inject('neo4j'), {
      env: { FIRMTRUSS_TOKEN: token, FIRMTRUSS_READ_TOKEN: readToken },
    });
    let closing;
    const close = () => (closing ??= guarded.close());
    onTestFinished(close);
    const { page, button, menu, measures, requested, region } = await openPage(browser, guarded.url, {
      expected: /status of 40[13]|net::ERR_CONNECTION/,
    });
    async function enter(text) {
      await page.getByLabel('Token', { exact: true }).fill(text);
      await button('Continue').click();
    }
    await enter('a wrong one');
    await page.getByText('The server did not accept that token.').waitFor();
    await page.keyboard.press('Escape');
    await button('Enter a token').click();
    await enter(readToken);
    await soon(measures).toMatchObject({ Members: '13' });

    await menu('Add graph', 'Upload files');
    await page.getByLabel(/^Edges/).setInputFiles(examplePath('edges'));
    await button('Use another token').click();
    await enter(token);
    await region('Preview').locator('.report').waitFor();
    await button('Close').click();

    await page.getByRole('link', { name: 'GraphiQL' }).click();
    await page.getByRole('button', { name: /^Execute query/ }).click();
    await soon(() => page.locator('.result-window').innerText()).toContain('"vertexCount": 13');
    await page.goBack();
    await soon(measures).toMatchObject({ Members: '13' });
    expect([page.url(), ...requested, await page.evaluate(() => JSON.stringify(localStorage))].join()).not.toContain(
      'made-up-token',
    );

    await close();
    await button('Automatic').click();
    await page.getByRole('main').getByText('that firmtruss serve is still running.').waitFor();
  });
});
