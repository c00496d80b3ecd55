import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { findChrome, launchChrome } from '../support/browser.js';
import { importExample, openPage, soon } from '../support/explorerPage.js';
import { clique } from '../support/graphs.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const chrome = findChrome();
const MIRA = 'query: ["mira"], k: 4, lambda: 2';

describe.skipIf(!chrome)('the explorer', () => {
  let stack;
  let browser;
  const open = (path, options) => openPage(browser, `${stack.url}/${path}`, options);
  const answer = async (search, fields, graph = 'example') =>
    (await stack.graph(graph, `found: ${search} { community { ${fields} } }`)).found.community;
  const members = async (search, graph) => (await answer(search, 'vertexKeys', graph)).vertexKeys;

  const group = async (key, fields) => (await stack.graph('example', `group(query: ["${key}"]) { ${fields} }`)).group;
  const setVertices = (graph, vertices) =>
    stack.mutate(
      `mutation ($graph: String!, $vertices: [VertexInput!]!) { verticesSet(graph: $graph, vertices: $vertices) { ${USER_ERRORS} } }`,
      { graph, vertices },
    );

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
    await page.getByRole('heading', { name: 'No community here' }).waitFor();
    expect(page.url()).toContain('k=4&lambda=2&layer=works_with');
    await button('Automatic').click();
    await drawn(await members('community(query: ["mira"], layers: ["works_with"])'));
    await region('Layers').getByRole('button', { name: 'Search all layers' }).click();
    await drawn(await members('community(query: ["mira"])'));
  });

  test('lists the top communities, and shows the group of a vertex with its core', async () => {
    const { page, drawn, drawing, button, names, region, clickOn } = await open('#graph=example');
    const top = async (bounds) =>
      (await stack.graph('example', `topCommunities(${bounds}) { nodes { k lambda vertexKeys } }`)).topCommunities
        .nodes;
    const cards = () => page.locator('.cards .row:first-child').allTextContents();
    const headings = (all) => all.map((c, i) => `${i + 1}${c.vertexKeys.length} membersk = ${c.k}, λ = ${c.lambda}`);
    await soon(cards).toEqual(headings(await top('first: 12')));
    await page.getByLabel('Most members').fill('6');
    await page.keyboard.press('Enter');
    const small = await top('first: 12, maxSize: 6');
    await soon(cards).toEqual(headings(small));
    await page.locator('.cards button').nth(1).click();
    await drawn(small[1].vertexKeys);

    await button('Top communities').click();
    await page.keyboard.type('mira\n');
    const fields = 'vertexKeys core { k lambda vertexKeys } members { edges { affinity inCore node { key name } } }';
    const {
      vertexKeys,
      core,
      members: { edges },
    } = await group('mira', fields);
    const [inside, around] = [true, false].map((wanted) => edges.filter(({ inCore }) => inCore === wanted));
    await drawn(vertexKeys);
    expect((await drawing()).core).toEqual(inside.map(({ node }) => node.key).sort());
    expect(await names('In the core')).toEqual(inside.map(({ node }) => node.name));
    expect(await names('Around it')).toEqual(around.map(({ node }) => node.name));
    expect(await page.locator('.affinity').allInnerTexts()).toEqual(
      [...inside, ...around].map(({ affinity }) => affinity.toFixed(2)),
    );
    await clickOn(around[0].node.key);
    await soon(() => region('Selection').innerText()).toMatch(/In the group\..*Not in the core\. Kofi Brightwater is/s);
    await button('Open the map of k and λ').click();
    await drawn(core.vertexKeys);
    await page.getByText(`(${core.k}, ${core.lambda}): every link must`).waitFor();
  });

  test('goes back through every change of the question, but not of the selection', async () => {
    const { page, drawn, clickOn, button, drawing } = await open('#graph=example&query=mira&k=4&lambda=2');
    const start = await members(`community(${MIRA})`);
    const urls = [];
    async function step(act) {
      urls.push(page.url());
      await act();
      await soon(() => page.url()).not.toBe(urls.at(-1));
    }
    await drawn(start);
    await page.getByLabel('Find a vertex').pressSequentially('mira\n');
    await soon(() => page.getByLabel('Find a vertex').inputValue()).toBe('');
    await clickOn('kofi');
    await soon(() => page.url()).toContain('k=4&lambda=2&select=kofi');
    await step(() => page.getByRole('application', { name: 'Map of k' }).press('ArrowDown'));
    await step(() => page.getByRole('application', { name: 'Map of k' }).press('ArrowLeft'));
    await step(() => page.getByRole('radio', { name: 'Attributed' }).check());
    await step(() => page.getByRole('slider').press('Home'));
    await step(() => page.getByRole('checkbox', { name: 'works_with' }).uncheck());
    await step(() => button('Search in these 4 layers only').click());
    await soon(drawing).not.toBe(null);
    for (const url of urls.toReversed()) {
      await page.goBack();
      expect(page.url()).toBe(url);
    }
    await drawn(start);
    await page.goBack();
    expect(page.url()).toBe('about:blank');
  });

  test('searches the layers that are ticked or merged, and names them', async () => {
    const { page, drawn, button, region } = await open('#graph=example&query=mira&k=6&lambda=2&show=sings_with');
    const scope = () => region('What is searched').innerText();
    await page.getByText('No link is drawn, as this answer has none in the ticked layers.').waitFor();
    await button('Draw all layers').click();
    await page.getByRole('checkbox', { name: 'sails_with' }).uncheck();
    await button('Search in these 4 layers only').click();
    const given = () => new URLSearchParams(new URL(page.url()).hash);
    await soon(() => given().getAll('layer').sort()).toEqual(['dines_with', 'sings_with', 'works_with', 'writes_to']);
    expect([given().get('k'), given().get('lambda')]).toEqual(['6', '2']);

    await page.goto(`${stack.url}/#graph=example&query=mira&k=4&lambda=1&layer=sings_with&layer=swims_with`);
    await drawn(await members('community(query: ["mira"], k: 4, lambda: 1, layers: ["sings_with"])'));
    expect(await scope()).toMatch(/Layers sings_with.*no layer “swims_with”/s);
    await button(/^Layers/).click();
    await button('Tick all').click();
    await button('Search 5 layers').click();
    await button('Merge layers').click();
    for (const name of ['sails_with', 'writes_to']) await page.getByRole('dialog').getByLabel(name).check();
    await page.getByLabel('Name of the merged layer').fill('works_with');
    await soon(() => button('Merge 2 layers').isDisabled()).toBe(true);
    await page.getByLabel('Name of the merged layer').fill('afar');
    await button('Merge 2 layers').click();
    await button('Show only afar').click();
    await button('Search in this layer only').click();
    const { slice } = await stack.graph(
      'example',
      `slice(merge: [{ name: "afar", layers: ["sails_with", "writes_to"] }]) {
        community(query: ["mira"], k: 4, lambda: 1, layers: ["afar"]) { community { vertexKeys } } }`,
    );
    await drawn(slice.community.community.vertexKeys);
    await button('Split afar').click();
    await soon(scope).toContain('Layers sails_with, writes_to');
  });

  test('says whom attributed search has removed, and from what', async () => {
    const { page, drawn } = await open('#graph=example&query=mira&k=4&lambda=2&p=1');
    for (const [within, start, search] of [
      ['AUTO', 'closest', 'community'],
      ['MAXIMAL', 'whole', 'maximalFirmTruss'],
    ]) {
      await page.getByRole('combobox', { name: 'From' }).selectOption(within);
      const { length } = await members(`${search}(${MIRA})`);
      const kept = await members(`attributedCommunity(${MIRA}, within: ${within})`);
      await drawn(kept);
      await page.getByText(`Removed ${length - kept.length} of the ${start} community’s ${length}.`).waitFor();
    }
    await page.getByRole('slider').press('End');
    await page.getByText('Nobody was removed: this is the whole community.').waitFor();
  });

  test('finds one name among many, also on a low screen', async () => {
    const smiths = Array.from({ length: 25 }, (_, i) => ({ key: `a${10 + i}`, name: 'Anna Smith' }));
    await stack.createGraph('names', clique(['a10', 'y', 'z'], ['knows']), { index: false });
    await setVertices('names', [...smiths, { key: 'z', name: 'Ann' }, { key: 'y', name: 'José' }]);
    const { page, drawn, region } = await open('#graph=names&query=a10&select=y', {
      viewport: { width: 1366, height: 650 },
    });
    const [finder, options] = [
      page.getByLabel('Ask why a vertex is in or out'),
      page.getByRole('listbox').getByRole('option'),
    ];
    await drawn(['a10', 'y', 'z']);
    for (const [text, name] of Object.entries({ Ann: 'Ann', jose: 'José' })) {
      await finder.pressSequentially(`${text}\n`);
      await region('Selection').getByRole('heading', { name, exact: true }).waitFor();
    }
    await finder.fill('smith anna');
    await soon(() => options.count()).toBe(21);
    for (const key of ['ArrowUp', 'Enter']) await finder.press(key);
    await soon(() => options.count()).toBe(25);
    await options.last().click();
    await soon(() => region('Selection').innerText()).toMatch(
      /a34.*Not a member\. It is not drawn\. Anna Smith is not/s,
    );
  });

  test('has a map whose blue cells are those with an answer', async () => {
    const { page, drawn, button } = await open('#graph=example&query=mira&query=bram');
    const { skyline } = await stack.graph('example', 'skyline(query: ["mira", "bram"]) { k lambda }');
    await page.locator('.map .chosen').waitFor();
    // Cells are found as a reader finds them: by the numbers on the axes.
    const cells = await page.$eval('.map svg', (svg) => {
      const ticks = (anchor) => [...svg.querySelectorAll(`text[text-anchor=${anchor}]:not(.axis, .readout)`)];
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
    const pointed = cells.find((cell) => cell.k === 4 && cell.lambda === 2);
    await page.mouse.move(pointed.x, pointed.y);
    await page.locator('.map .readout', { hasText: 'k = 4, λ = 2' }).waitFor();
    await page.getByText('(3, 1): every link must').waitFor();
    await click(8, 4);
    await page.getByRole('heading', { name: 'No community here' }).waitFor();
    const { k, lambda } = skyline[0];
    await button(`k = ${k}, λ = ${lambda}`).click();
    await drawn(await members(`community(query: ["mira", "bram"], k: ${k}, lambda: ${lambda})`));

    await page.goto(`${stack.url}/#graph=example&query=mira&k=9`);
    await page.getByText('Mira Saltmarsh is not in the (9, 1)-FirmTruss').waitFor();
    await page.getByRole('application', { name: 'Map of k' }).press('ArrowDown');
    await soon(() => page.url()).toContain('k=8&lambda=1');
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
    await soon(selection).toContain(
      `Not a member. It is not drawn. ${explain.message.replace('"hugo"', 'Hugo Caulker').replace('"mira"', 'Mira Saltmarsh')}`,
    );
    await button('Add to query').click();
    await drawn(await members('community(query: ["mira", "hugo"])'));
    await page.goBack();
    await drawn(keys);
    await page.goto(`${stack.url}/#graph=example&query=mira&k=4&lambda=2&select=bram&select=hugo`);
    await soon(selection).toContain('This link is not in the answer');
    await page.goto(`${stack.url}/#graph=example&query=mira&k=4&lambda=2&select=mira&select=wren&show=works_with`);
    await soon(selection).toContain('This link is in the answer, but not drawn');
  });

  test('works by keyboard alone', async () => {
    const { page, drawn, region, tabTo } = await open('#graph=example');
    const { keyboard } = page;
    await tabTo(page.locator('.suggestions button').first());
    await keyboard.press('Enter');
    await soon(() => page.evaluate(() => document.activeElement.tagName)).toBe('MAIN');
    await page.goBack();

    await tabTo(page.getByLabel('Find a vertex'));
    await keyboard.type('saltmarsh\n');
    await drawn((await group('mira', 'vertexKeys')).vertexKeys);
    await tabTo(page.getByRole('radio', { name: 'Group' }));
    await keyboard.press('ArrowRight');
    const chosen = await answer('community(query: ["mira"])', 'k lambda vertexKeys');
    await drawn(chosen.vertexKeys);
    await tabTo(page.getByRole('application', { name: 'Map of k' }));
    await keyboard.press('ArrowDown');
    await soon(() => page.url()).toContain(`k=${chosen.k - 1}&lambda=${chosen.lambda}`);
    await tabTo(page.getByRole('radio', { name: 'Closest' }));
    for (const key of ['ArrowRight', 'ArrowRight']) await keyboard.press(key);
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
    await tabTo(page.getByRole('list', { name: 'Links' }).getByRole('button').first());
    await keyboard.press('Enter');
    await region('Selection')
      .getByText(/^Joined in \d layers/)
      .waitFor();

    const add = page.getByRole('button', { name: 'Add graph' });
    await tabTo(add);
    for (const key of ['Enter', 'Tab', 'Enter']) await keyboard.press(key);
    await page.getByRole('dialog', { name: 'Upload files' }).waitFor();
    await keyboard.press('Escape');
    await soon(() => page.locator('dialog').count()).toBe(0);
    expect(await add.evaluate((element) => element === document.activeElement)).toBe(true);
  });

  test('shares its view as a link, a query and files', async () => {
    const first = await open('#graph=example&query=mira&p=-Infinity&within=AUTO&hide=dines_with&select=kofi');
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
    const painted = await first.page.evaluateHandle(() => {
      const [texts, { fillText }] = [[], CanvasRenderingContext2D.prototype];
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        texts.push(text);
        fillText.call(this, text, ...place);
      };
      return texts;
    });
    const { bytes } = await first.exported('PNG');
    const { width, height } = await first.page.locator('.graph').boundingBox();
    expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual(['PNG', 2 * width]);
    expect(bytes.readUInt32BE(20)).toBeGreaterThan(2 * height + 100);
    const legend = await painted.evaluate((texts) => texts.join(''));
    expect(legend).toMatch(/Attributed community of Mira Saltmarsh.*p = −∞Query.*works_with/);
    expect(legend).not.toContain('dines_with');
  });

  test('says what to do about a link that leads nowhere', async () => {
    const { page, button, drawing } = await open('#graph=exampel');
    await page.getByRole('heading', { name: 'There is no graph called “exampel”' }).waitFor();
    await page.goto(`${stack.url}/#graph=example&query=mirra&k=many`);
    await soon(() => page.getByRole('alert').allInnerTexts()).toEqual([expect.stringMatching(/"mirra".*"mira"/)]);
    await button('Start over').click();
    await page.locator('.suggestions button').first().click();
    await soon(async () => (await drawing())?.query.length).toBe(1);
  });

  test('keeps names and keys as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const keys = ['"] , node[x="', '#a.b > c', 'a&query=b%20', '__proto__', '\\u0022 $x', 'v0'];
    const layers = [markup, 'constructor'];
    const graph = `x ${markup} &#"`;
    await stack.createGraph(graph, clique(keys, layers), { index: false });
    await setVertices(graph, [
      { key: keys[0], name: markup, properties: { [markup]: '</dd><script>alert(2)</script>' } },
    ]);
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
    expect((await stack.ask(await copied('Copy GraphQL query'))).graph.group.vertexCount).toBe(6);
  });

  test('draws a part of a large community, says so, and copes with many layers', async () => {
    // A hub with 1,700 triangles has more links than one page holds. One triangle is in 35 layers.
    const edges = Array.from({ length: 1700 }, (_, i) => clique(['hub', `a${i}`, `b${i}`], ['base'])).flat();
    const layers = Array.from({ length: 34 }, (_, i) => `layer ${i}`);
    await stack.createGraph('wide', [...edges, ...clique(['hub', 'a0', 'b0'], layers)], { index: false });
    const { page, drawing, measures, button, drawn, copied } = await open('#graph=wide&query=hub&k=3&lambda=1');
    await soon(async () => (await drawing())?.keys.length).toBe(600);
    expect(await measures()).toMatchObject({ Members: '3,401', Links: '5,100' });
    const { query, edges: lines } = await drawing();
    expect(query).toEqual(['hub']);
    expect(await page.locator('.caption').innerText()).toContain(
      `Only a part is drawn: the 600 of 3,401 members nearest the query, and ${lines.length} of 5,100 links.`,
    );
    const pasted = await copied('Copy GraphQL query');
    const pageAfter = async (after) => (await stack.ask(pasted, { after })).graph.community.community;
    const { vertexKeys, vertices } = await pageAfter(null);
    const next = (await pageAfter(vertices.pageInfo.endCursor)).vertices.nodes;
    expect([vertexKeys.length, next.map(({ key }) => key)]).toEqual([3401, vertexKeys.slice(100, 200)]);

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
