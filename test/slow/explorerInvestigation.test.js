// The explorer on a linked graph with dates, which another program writes.
import { afterAll, beforeAll, beforeEach, describe, expect, inject, test } from 'vitest';
import { findChrome, launchChrome } from '../support/browser.js';
import { openPage, soon } from '../support/explorerPage.js';
import { clique } from '../support/graphs.js';
import { FIRST_QUARTER, linkPayments, pay, SECOND_QUARTER } from '../support/payments.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';
import { besideWriter } from '../support/writer.js';

const chrome = findChrome();
const EVERYONE = [...new Set([...FIRST_QUARTER, ...SECOND_QUARTER])];
const ANA = '#graph=payments&query=ana&k=4&lambda=1';
const IN_SECOND_QUARTER = `${ANA}&period=2024-04-01..2024-06-30&date=on`;

describe.skipIf(!chrome)('an investigation in the explorer', () => {
  let stack;
  let browser;
  let other;
  const open = (path, options) => openPage(browser, `${stack.url}/${path}`, options);
  const addGus = () =>
    pay(
      other,
      ['ana', 'bo', 'cy'].map((to) => ({ from: 'gus', to, on: '2024-06-30', amount: 5 })),
    );
  const savedNames = async () =>
    (await stack.graph('payments', 'savedCommunities { nodes { name } }')).savedCommunities.nodes.map(
      ({ name }) => name,
    );

  beforeAll(async () => {
    other = otherProgram(inject('neo4j'));
    await other.wipe();
    [stack, browser] = await Promise.all([startStack(inject('neo4j')), launchChrome(chrome)]);
    await linkPayments(stack, other);
  });
  beforeEach(() => other.run("MATCH (gus:Account {id: 'gus'}) DETACH DELETE gus"));
  afterAll(() => Promise.all([browser?.close(), stack?.close(), other?.close()]));

  test('chooses a period by keyboard, compares two, and shows who paid whom', async () => {
    const { page, drawn, drawing, button, names, region, tabTo, clickOn } = await open(ANA);
    await drawn(EVERYONE);
    await tabTo(button(/^Period/));
    await page.keyboard.press('Enter');
    await page.getByText('The dates span 15 Jan 2024 – 15 Jun 2024').waitFor();
    // After all time comes the year, and then the latest quarter.
    for (const key of ['ArrowDown', 'ArrowDown']) await page.keyboard.press(key);
    await tabTo(button('Apply'));
    await page.keyboard.press('Enter');
    await drawn(SECOND_QUARTER);
    await button('The period before').click();
    await drawn(FIRST_QUARTER);
    await button('The period after').click();

    await button('Compare with 2024 Q1').click();
    await drawn(EVERYONE);
    const changes = async () => [await names('Joined'), await names('Left'), (await drawing())?.absent];
    await soon(changes).toEqual([['Eli Tan', 'Fay Novak'], ['Dov Marsh'], ['dov']]);
    await page.goto(`${stack.url}/${ANA}&period=2024-01-01..2024-03-31&date=on&versus=2024-04-01..2024-06-30`);
    await soon(changes).toEqual([['Eli Tan', 'Fay Novak'], ['Dov Marsh'], ['eli', 'fay']]);
    await region('Changes').getByRole('heading', { name: '2024 Q1 → 2024 Q2' }).waitFor();

    await button('End the comparison').click();
    await drawn(FIRST_QUARTER);
    await clickOn('bo', 'ana');
    await soon(() => page.locator('.deed').allTextContents()).toEqual([
      'Ana Reyes PAID → Bo Lindamount100on2024-01-15',
      'Through DeviceserialA-17',
    ]);
  });

  test('saves a community, reopens it with who has joined since, and deletes it', async () => {
    const { page, drawn, button, names, region } = await open(`${IN_SECOND_QUARTER}&merge=["any","PAID","USED"]`);
    const save = page.getByRole('dialog').getByRole('button', { name: 'Save' });
    await drawn(SECOND_QUARTER);
    await button('Save').click();
    await page.keyboard.type('The ring \n');
    await region('Saved').getByText('5 members').waitFor();
    await button('Save').click();
    await page.getByLabel('Name', { exact: true }).fill('The ring');
    await soon(() => save.isDisabled()).toBe(true);
    await page.keyboard.press('Escape');

    await addGus();
    await page.goto(`${stack.url}/#graph=payments`);
    await button(/^The ring/).click();
    await drawn([...SECOND_QUARTER, 'gus']);
    expect(await names('Joined')).toEqual(['gus']);
    expect(await region('What is searched').innerText()).toMatch(/any 2 layers.*Period 2024 Q2/s);
    expect(await savedNames()).toEqual(['The ring']);
    await button('The period before').click();
    await drawn(FIRST_QUARTER);
    expect(await region('Changes').count()).toBe(0);
    await button('Delete The ring').click();
    await button('Delete').click();
    await region('Saved').waitFor({ state: 'detached' });
    expect(await savedNames()).toEqual([]);
  });

  test('reopens what another program saved from a list', async () => {
    const { topCommunities } = await stack.graph('payments', 'topCommunities(first: 1) { nodes { id vertexKeys } }');
    const [{ id, vertexKeys }] = topCommunities.nodes;
    await stack.mutate(`mutation ($id: ID!) { communitySave(id: $id, name: "Top") { ${USER_ERRORS} } }`, { id });
    const { page, drawn, button } = await open('#graph=payments');
    await button(/^Top\b.*members/).click();
    await drawn(vertexKeys);
    await page.getByText(`0 joined, 0 left, and ${vertexKeys.length} stayed.`).waitFor();
  });

  test('follows a busy writer, and keeps the zoom', async () => {
    const { page, drawn, button, names, exported, region } = await open(IN_SECOND_QUARTER);
    const zoom = () => page.$eval('.graph', (graph) => graph._cyreg.cy.zoom());
    await drawn(SECOND_QUARTER);
    await button('Zoom in').click();
    const zoomed = await zoom();
    const repay = () => pay(other, [{ from: 'eli', to: 'fay', on: '2024-05-01', amount: 1 }]);
    await besideWriter(10, repay, async () => {
      await addGus();
      await drawn([...SECOND_QUARTER, 'gus']);
      await other.run("MATCH (gus:Account {id: 'gus'}) SET gus.name = 'Gus Vale'");
      await soon(() => names('Members')).toContain('Gus Vale');
      await region('Graph').getByText('7 vertices').waitFor();
      expect(String((await exported('CSV')).bytes)).toContain('gus');
    });
    expect(await zoom()).toBe(zoomed);
  });

  test('follows edits with its map, and held still saves what it shows and exports what is there', async () => {
    await stack.createGraph('edited', clique(['a', 'b', 'c'], ['work']));
    const { page, drawn, exported, region, button } = await open('#graph=edited&query=a');
    await drawn(['a', 'b', 'c']);
    await stack.addEdges('edited', clique(['a', 'b', 'c', 'd'], ['work', 'play']));
    await drawn(['a', 'b', 'c', 'd']);
    await page.getByText('(4, 2): every link must').waitFor();
    await region('Graph').getByText('4 vertices, 12 edges, 2 layers').waitFor();

    await page.getByLabel('Follow changes').uncheck();
    await page.locator('.behind').waitFor({ state: 'detached' });
    await stack.addEdges('edited', clique(['a', 'b', 'c', 'd', 'newcomer'], ['work', 'play']));
    await button('Save').click();
    await page.keyboard.press('Enter');
    await region('Saved').getByText('4 members').waitFor();
    expect(String((await exported('CSV')).bytes)).toContain('newcomer');
    await drawn(['a', 'b', 'c', 'd', 'newcomer']);
  });
});
