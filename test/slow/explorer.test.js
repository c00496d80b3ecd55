import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { findChrome, launchChrome } from '../support/browser.js';
import { importExample, openPage, soon } from '../support/explorerPage.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const chrome = findChrome();
const MIRA = 'query: ["mira"], k: 4, lambda: 2';

const clique = (keys, layers) =>
  layers.flatMap((layer) => keys.flatMap((from, i) => keys.slice(i + 1).map((to) => [from, to, layer])));

describe.skipIf(!chrome)('the explorer', () => {
  let stack;
  let browser;
  const open = (path, options) => openPage(browser, `${stack.url}/${path}`, options);
  const answer = async (search, fields, graph = 'example') =>
    (await stack.graph(graph, `found: ${search} { community { ${fields} } }`)).found.community;
  const members = async (search, graph) => (await answer(search, 'vertexKeys', graph)).vertexKeys;

  beforeAll(async () => {
    const other = otherProgram(inject('neo4j'));
    await other.wipe();
    await other.close();
    [stack, browser] = await Promise.all([startStack(inject('neo4j')), launchChrome(chrome)]);
    await importExample(stack);
  });
  afterAll(() => Promise.all([browser?.close(), stack?.close()]));

  test('opens on a community, with a colour and a toggle for each layer', async () => {
    const { page, drawn, drawing, measures, button, region } = await open('');
    const fields = 'vertexKeys linkCount diameter density homophily links { nodes { from { key } to { key } layers } }';
    const expected = await answer(`community(${MIRA})`, fields);
    await drawn(expected.vertexKeys);
    expect((await drawing()).query).toEqual(['mira']);
    await soon(measures).toEqual({
      Members: '13',
      Links: String(expected.linkCount),
      Diameter: String(expected.diameter),
      Density: expected.density.toPrecision(3),
      Homophily: expected.homophily.toPrecision(3),
      Time: expect.stringMatching(/\d m?s$/),
    });

    const layerOf = await page.$$eval('.layers li', (items) =>
      Object.fromEntries(
        items.map((li) => [li.style.getPropertyValue('--colour'), li.querySelector('.name').textContent]),
      ),
    );
    const edges = async () =>
      (await drawing())?.edges.map(([from, to, colour]) => `${from} ${to} ${layerOf[colour]}`).sort();
    const all = expected.links.nodes
      .flatMap(({ from, to, layers }) => layers.map((layer) => `${from.key} ${to.key} ${layer}`))
      .sort();
    await soon(edges).toEqual(all);
    await page.getByRole('checkbox', { name: 'dines_with' }).uncheck();
    await soon(edges).toEqual(all.filter((edge) => !edge.endsWith('dines_with')));
    await button('Show only works_with').click();
    await soon(edges).toEqual(all.filter((edge) => edge.endsWith('works_with')));

    await button('Search in this layer only').click();
    await drawn(await members('community(query: ["mira"], layers: ["works_with"])'));
    await region('Layers').getByRole('button', { name: 'Search all layers' }).click();
    await drawn(await members('community(query: ["mira"])'));
  });

  test('has a map whose blue cells are those with an answer', async () => {
    const { page, drawn, button } = await open('#graph=example&query=mira&query=bram');
    const { skyline } = await stack.graph('example', 'skyline(query: ["mira", "bram"]) { k lambda }');
    await page.locator('.map .chosen').waitFor();
    // Cells are found as a reader finds them: by the numbers on the axes.
    const cells = await page.$eval('.map svg', (svg) => {
      const ticks = (anchor) => [...svg.querySelectorAll(`text[text-anchor=${anchor}]:not(.axis)`)];
      return ticks('middle').flatMap((column) =>
        ticks('end').map((row) => {
          const point = new DOMPoint(Number(column.getAttribute('x')), row.getAttribute('y') - 4);
          const { x, y } = point.matrixTransform(svg.getScreenCTM());
          const isBlue = svg.querySelector('.answered').isPointInFill(point);
          return { k: Number(row.textContent), lambda: Number(column.textContent), x, y, isBlue };
        }),
      );
    });
    const hasAnswer = ({ k, lambda }) => skyline.some((point) => point.k >= k && point.lambda >= lambda);
    expect(cells.filter(({ isBlue }) => isBlue)).toEqual(cells.filter(hasAnswer));
    const click = (k, lambda) => {
      const { x, y } = cells.find((cell) => cell.k === k && cell.lambda === lambda);
      return page.mouse.click(x, y);
    };

    await click(3, 1);
    await soon(() => page.url()).toContain('k=3&lambda=1');
    await drawn(await members('community(query: ["mira", "bram"], k: 3, lambda: 1)'));
    await click(8, 4);
    await page.getByRole('heading', { name: 'No community here' }).waitFor();
    const { k, lambda } = skyline[0];
    await button(`k = ${k}, λ = ${lambda}`).click();
    await drawn(await members(`community(query: ["mira", "bram"], k: ${k}, lambda: ${lambda})`));
  });

  test('shows a vertex, a link, and why someone is missing', async () => {
    const { page, drawn, clickOn, region, button } = await open('#graph=example&query=mira&k=4&lambda=2');
    const keys = await members(`community(${MIRA})`);
    const selection = () => region('Selection').innerText();
    await drawn(keys);
    await clickOn('kofi');
    await soon(selection).toMatch(/Kofi Brightwater.*A member\..*lighthouse, weather, radio, knots/s);
    await clickOn('mira', 'wren');
    await soon(selection).toMatch(/Mira Saltmarsh – Wren Fiddlehead.*2 layers.*dines_with.*sings_with/s);

    const { explain } = await answer(`community(${MIRA})`, 'explain(key: "hugo") { message }');
    await page.getByLabel('Ask why a vertex is in or out').fill('caulk');
    await page.getByRole('option', { name: 'Hugo Caulker' }).click();
    await soon(selection).toContain(`Not a member. ${explain.message}`);
    await button('Add to query').click();
    await drawn(await members('community(query: ["mira", "hugo"])'));
    await page.goBack();
    await drawn(keys);
  });

  test('works by keyboard alone', async () => {
    const { page, drawn, region } = await open('#graph=example');
    const { keyboard } = page;
    async function tabTo(locator) {
      await locator.waitFor();
      for (let i = 0; i < 60; i++) {
        if (await locator.evaluate((element) => element === document.activeElement)) return;
        await keyboard.press('Tab');
      }
      throw new Error(`Tab never reaches ${locator}`);
    }

    await tabTo(page.getByLabel('Find a vertex'));
    await keyboard.type('saltmarsh\n');
    const chosen = await answer('community(query: ["mira"])', 'k lambda vertexKeys');
    await drawn(chosen.vertexKeys);
    await tabTo(page.getByRole('application', { name: 'Map of k' }));
    await keyboard.press('ArrowDown');
    await soon(() => page.url()).toContain(`k=${chosen.k - 1}&lambda=${chosen.lambda}`);
    await tabTo(page.getByRole('radio', { name: 'Closest' }));
    await keyboard.press('ArrowRight');
    await tabTo(page.getByRole('spinbutton', { name: 'k' }));
    for (const key of ['4', 'Tab', '2', 'Enter']) await keyboard.press(key);
    await drawn(await members(`attributedCommunity(${MIRA}, p: 1)`));
    await tabTo(page.getByRole('slider', { name: 'p' }));
    await keyboard.press('Home');
    await drawn(await members(`attributedCommunity(${MIRA}, p: "-Infinity")`));

    await tabTo(page.getByRole('application', { name: 'Drawing' }));
    await keyboard.press('+');
    expect(await page.$eval('.graph', (graph) => graph._cyreg.cy.zoom())).toBeGreaterThan(1);
    await tabTo(page.getByRole('checkbox', { name: 'works_with' }));
    await keyboard.press('Space');
    await soon(() => page.url()).toContain('hide=works_with');
    await tabTo(region('Members').getByRole('button', { name: 'Mira Saltmarsh' }));
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');
    const name = await page.locator('.members .name').nth(1).innerText();
    await region('Selection').getByRole('heading', { name }).waitFor();

    const add = page.getByRole('button', { name: 'Add graph' });
    await tabTo(add);
    for (const key of ['Enter', 'Tab', 'Enter']) await keyboard.press(key);
    await page.getByRole('dialog', { name: 'Upload files' }).waitFor();
    await keyboard.press('Escape');
    await soon(() => page.locator('dialog').count()).toBe(0);
    expect(await add.evaluate((element) => element === document.activeElement)).toBe(true);
  });

  test('shares its view as a link, a query and files', async () => {
    const first = await open('#graph=example&query=mira&p=-Infinity&hide=dines_with&select=kofi');
    const search = 'attributedCommunity(query: ["mira"], p: "-Infinity")';
    const expected = await answer(search, 'k lambda vertexKeys export(format: CSV)');
    await first.drawn(expected.vertexKeys);

    const link = await first.copied('Copy link');
    expect(link).toContain(`k=${expected.k}&lambda=${expected.lambda}`);
    const second = await openPage(browser, link, { viewport: { width: 360, height: 740 }, colorScheme: 'dark' });
    await soon(second.drawing).toEqual(await first.drawing());
    await second.region('Selection').getByRole('heading', { name: 'Kofi Brightwater' }).waitFor();
    expect(await second.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

    const { graph } = await stack.ask(await first.copied('Copy GraphQL query'));
    expect(graph.attributedCommunity.community.vertices.nodes.map(({ key }) => key)).toEqual(expected.vertexKeys);
    const csv = await first.exported('CSV');
    expect([csv.name, String(csv.bytes)]).toEqual([
      `example-k${expected.k}-lambda${expected.lambda}.csv`,
      expected.export,
    ]);
    const { bytes } = await first.exported('PNG');
    const { width } = await first.page.locator('.graph').boundingBox();
    expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual(['PNG', 2 * width]);
  });

  test('says what to do about a link that leads nowhere', async () => {
    const { page, button, drawing } = await open('#graph=exampel');
    await page.getByRole('heading', { name: 'There is no graph called “exampel”' }).waitFor();
    await page.goto(`${stack.url}/#graph=example&query=mirra&k=many`);
    await soon(() => page.getByRole('alert').allInnerTexts()).toEqual([expect.stringMatching(/"mirra".*"mira"/)]);
    await button('Start over').click();
    await page.locator('.message button').first().click();
    await soon(async () => (await drawing())?.query.length).toBe(1);
  });

  test('keeps names and keys as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const keys = ['"] , node[x="', '#a.b > c', 'a&query=b%20', '__proto__', '\\u0022 $x', 'v0'];
    const layers = [markup, 'constructor'];
    const graph = `x ${markup} &#"`;
    await stack.createGraph(graph, clique(keys, layers), { index: false });
    await stack.mutate(
      `mutation ($graph: String!, $vertices: [VertexInput!]!) { verticesSet(graph: $graph, vertices: $vertices) { ${USER_ERRORS} } }`,
      { graph, vertices: [{ key: keys[0], name: markup, properties: { [markup]: '</dd><script>alert(2)</script>' } }] },
    );
    const { page, drawn, drawing, clickOn, region, copied } = await open('#graph=example');
    await page.getByRole('combobox', { name: 'Graph' }).selectOption(graph);
    await soon(() => page.title()).toContain(graph);
    for (const text of ['<img', keys[2], keys[4]]) {
      await page.getByLabel('Find a vertex').fill(text);
      await page.keyboard.press('Enter');
      await region('Query vertices').getByRole('listitem').filter({ hasText: text }).waitFor();
    }
    await page.reload();
    await drawn(keys);
    expect((await drawing()).query).toEqual([keys[0], keys[2], keys[4]].sort());
    await clickOn(keys[0]);
    await soon(() => region('Selection').innerText()).toContain('</dd><script>alert(2)</script>');
    await page.getByRole('checkbox', { name: markup }).uncheck();
    await soon(async () => (await drawing())?.edges.length).toBe(15);
    expect(await page.locator('img[src=x], body script').count()).toBe(0);
    expect((await stack.ask(await copied('Copy GraphQL query'))).graph.community.community.vertexCount).toBe(6);
  });

  test('draws a part of a large community, says so, and copes with many layers', async () => {
    // A hub with 1,700 triangles has more links than one page holds. One triangle is in 35 layers.
    const edges = Array.from({ length: 1700 }, (_, i) => clique(['hub', `a${i}`, `b${i}`], ['base'])).flat();
    const layers = Array.from({ length: 34 }, (_, i) => `layer ${i}`);
    await stack.createGraph('wide', [...edges, ...clique(['hub', 'a0', 'b0'], layers)], { index: false });
    const { page, drawing, measures, button, drawn } = await open('#graph=wide&query=hub&k=3&lambda=1');
    await soon(async () => (await drawing())?.keys.length).toBe(600);
    expect(await measures()).toMatchObject({ Members: '3,401', Links: '5,100' });
    const { query, edges: lines } = await drawing();
    expect(query).toEqual(['hub']);
    expect(await page.locator('.caption').innerText()).toContain(
      `Only a part is drawn: the 600 of 3,401 members nearest the query, and ${lines.length} of 5,100 links.`,
    );

    await page.getByRole('spinbutton', { name: 'λ' }).fill('35');
    await page.keyboard.press('Enter');
    await drawn(['a0', 'b0', 'hub']);
    expect((await drawing()).edges.map(([, , colour]) => colour)).toEqual([null, null, null]);
    await button('List all 35').click();
    const colours = await page.$$eval('.layers input', (all) =>
      all.map((box) => getComputedStyle(box).backgroundColor),
    );
    expect(new Set(colours).size).toBe(35);
    await page.getByLabel('Filter layers').fill('R 33');
    await soon(() => page.locator('.layers .name').allInnerTexts()).toEqual(['layer 33']);
  });

  test('has a GraphiQL that runs its first query, and a shared one', async () => {
    const { page, menu, drawn } = await open('graphiql');
    const result = () => page.locator('.result-window').innerText();
    await page.getByRole('button', { name: /^Execute query/ }).click();
    await soon(result).toContain('"vertexCount": 13');

    await page.goto(`${stack.url}/#graph=example&query=mira&k=6&lambda=2`);
    await drawn(await members('community(query: ["mira"], k: 6, lambda: 2)'));
    await menu('Share', 'Open in GraphiQL');
    await page.getByRole('button', { name: /^Execute query/ }).click();
    await soon(result).toContain('"k": 6');
  });
});
