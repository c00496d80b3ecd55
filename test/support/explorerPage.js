import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { importFiles } from './importFiles.js';

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/harbour-${name}.csv`, import.meta.url));

export function importExample(stack) {
  return importFiles(stack, 'example', [examplePath('edges')], { attributes: examplePath('people') });
}

/** Waits for what the page shows. */
export const soon = (read) => expect.poll(read, { timeout: 30_000, interval: 25 });

/**
 * A new tab at `url`. The test fails on any request to another origin, any dialog from a script, and any error or warning
 * on the console but those that `expected` matches.
 */
export async function openPage(browser, url, { expected, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const faults = [];
  const requested = [];
  context.on('request', (request) => requested.push(request.url()));
  context.on('weberror', (error) => faults.push(error.error().stack));
  context.on('dialog', (dialog) => faults.push(`A dialog: ${dialog.message()}`) && dialog.dismiss());
  context.on('console', (message) => {
    if (['error', 'warning'].includes(message.type()) && !expected?.test(message.text())) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    const isForeign = (address) => !address.startsWith('data:') && new URL(address).origin !== new URL(url).origin;
    expect([...faults, ...requested.filter(isForeign)]).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);

  const button = (name) => page.getByRole('button', { name, exact: typeof name === 'string' });
  async function menu(name, item) {
    await button(name).click();
    await page.locator('.menu').getByRole('button', { name: item }).click();
  }

  /** What Cytoscape holds, or null while the page is at work. An edge is its two keys, sorted, and its colour. */
  const drawing = () =>
    page.evaluate(() => {
      const cy = document.querySelector('main[aria-busy=false] .drawing[aria-busy=false] .graph')?._cyreg?.cy;
      const keys = (nodes) => nodes.map((node) => node.data('key')).sort();
      if (!cy) return null;
      return {
        keys: keys(cy.nodes()),
        query: keys(cy.nodes('.query')),
        core: keys(cy.nodes('.core')),
        absent: keys(cy.nodes('.absent')),
        edges: cy.edges().map((edge) => [...keys(edge.connectedNodes()), edge.data('colour') ?? null]),
      };
    });

  return {
    page,
    requested,
    button,
    menu,
    drawing,
    region: (name) => page.getByRole('region', { name, exact: true }),
    drawn: (keys) => soon(async () => (await drawing())?.keys).toEqual(keys.toSorted()),
    measures: () =>
      page.$$eval('.measures div', (all) =>
        Object.fromEntries(all.map((one) => [...one.children].map((part) => part.textContent))),
      ),

    /** The names in one of the lists of vertices. */
    names: (name) => page.getByRole('list', { name, exact: true }).locator('.name').allInnerTexts(),

    async tabTo(locator) {
      await locator.waitFor();
      for (let i = 0; i < 120; i++) {
        if (await locator.evaluate((element) => element === document.activeElement)) return;
        await page.keyboard.press('Tab');
      }
      throw new Error(`Tab never reaches ${locator}`);
    },

    /** Clicks a vertex, or the middle between two. */
    async clickOn(...keys) {
      const position = await page.$eval(
        '.graph',
        (graph, keys) => {
          const nodes = graph._cyreg.cy.nodes().filter((node) => keys.includes(node.data('key')));
          return keys.length === 1 ? nodes.renderedPosition() : nodes.edgesWith(nodes)[0].renderedMidpoint();
        },
        keys,
      );
      await page.locator('.graph').click({ position });
    },

    async copied(item) {
      await menu('Share', item);
      await page.getByText(`${item === 'Copy link' ? 'Link' : 'Query'} copied`).waitFor();
      return page.evaluate(() => navigator.clipboard.readText());
    },

    async exported(item) {
      const [download] = await Promise.all([page.waitForEvent('download'), menu('Export', item)]);
      return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
    },
  };
}
