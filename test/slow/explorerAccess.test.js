import { describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../dist/app/server/server.js';
import { examplePath, importExample, openPage, soon } from '../support/explorerPage.js';
import { chrome, explorerSuite, temporaryFile } from '../support/explorerSuite.js';

const TOKENS = [
  { name: 'auditor', token: 'made-up-token-that-reads', graphs: '*' },
  { name: 'harbour team', token: 'made-up-token-with-a-scope', graphs: ['example', 'spare'], write: true },
];

describe.skipIf(!chrome)('tokens and outages in the explorer', () => {
  const suite = explorerSuite();

  async function serve(env) {
    const server = await startServer(suite.stack.service, { PORT: '0', FIRMTRUSS_LOG_LEVEL: 'error', ...env });
    onTestFinished(server.close);
    return server;
  }

  test('asks for a token, shows which is in use, offers only what it may do, and signs out', async () => {
    await importExample(suite.stack);
    const { url } = await serve({ FIRMTRUSS_TOKENS_FILE: temporaryFile('tokens.json', JSON.stringify(TOKENS)) });
    const { page, button, menu, measures, requested, region } = await openPage(suite.browser, url, {
      expected: /status of 401/,
    });
    async function enter(text) {
      await page.getByLabel('Token', { exact: true }).fill(text);
      await page.keyboard.press('Enter');
    }
    async function refusedUnder(name) {
      await button(name).click();
      const items = await page.locator('.menu:popover-open [aria-disabled=true]').allTextContents();
      await page.keyboard.press('Escape');
      return items;
    }
    await enter('a wrong one');
    await page.getByText('The server did not accept that token.').waitFor();
    await page.keyboard.press('Escape');
    await soon(() => page.getByRole('alert').locator('p').allInnerTexts()).toEqual(['This server needs a token.']);
    await button('Enter a token').click();
    await enter(TOKENS[0].token);
    await soon(measures).toMatchObject({ Members: '13' });
    await button('auditor · reads all').waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
    expect([...(await refusedUnder('Add graph')), ...(await refusedUnder('Manage'))]).toEqual(
      ['Upload files', 'Link Neo4j data', 'Delete this graph'].map((item) => `${item} This token only reads.`),
    );

    await menu('auditor · reads all', 'Use another token');
    await enter(TOKENS[1].token);
    await button('harbour team · edits 2 graphs').waitFor();
    expect(await refusedUnder('Add graph')).toEqual(['Link Neo4j data Linking needs a token for all graphs.']);
    await menu('Add graph', 'Upload files');
    await page.getByLabel(/^Edges/).setInputFiles(examplePath('edges'));
    await region('Preview').locator('.report').waitFor();
    expect(await page.getByLabel('Graph name').inputValue()).toBe('spare');
    await page.getByLabel('Graph name').fill('payroll');
    await page.getByText('Your token makes only these graphs: example, spare.').waitFor();
    expect(await button('Import').isDisabled()).toBe(true);
    await button('Close').click();

    await page.getByRole('link', { name: 'GraphiQL' }).click();
    await page.getByRole('button', { name: /^Execute query/ }).click();
    await soon(() => page.locator('.result-window').innerText()).toContain('"vertexCount": 13');
    await page.goBack();
    await soon(measures).toMatchObject({ Members: '13' });
    const stored = (storage) => page.evaluate((storage) => JSON.stringify(window[storage]), storage);
    expect([page.url(), ...requested, await stored('localStorage')].join()).not.toContain('made-up-token');

    await menu('harbour team · edits 2 graphs', 'Sign out');
    await button('Enter a token').waitFor();
    expect([await measures(), await page.getByRole('dialog').count()]).toEqual([{}, 0]);
    expect(await stored('sessionStorage')).not.toContain('made-up-token');
  });

  test('keeps the workspace while Neo4j or the server is gone, says which, and goes on by itself', async () => {
    await importExample(suite.stack);
    const server = await serve();
    const { page, measures } = await openPage(suite.browser, server.url, { expected: /net::ERR_/ });
    const banner = () => page.locator('.outage').allInnerTexts();
    await soon(measures).toMatchObject({ Members: '13' });

    suite.tap.onRequest = () => ({ reset: true });
    await soon(banner).toEqual([
      'Neo4j cannot be reached. Check that it is running, and that NEO4J_URI names it. This page keeps trying.',
    ]);
    await page.getByRole('combobox', { name: 'Graph', exact: true }).focus();
    expect(await measures()).toMatchObject({ Members: '13' });
    suite.tap.onRequest = undefined;
    await soon(banner).toEqual([]);

    await server.close();
    await page.evaluate(() => location.assign('#graph=example&query=mira&k=3&lambda=1'));
    await page.getByRole('main').getByText('firmtruss serve is still running').waitFor();
    await soon(banner).toEqual([expect.stringContaining('The server does not answer.')]);
    await serve({ PORT: new URL(server.url).port });
    await soon(() => page.getByRole('alert').count()).toBe(0);
    await soon(async () => (await measures()).Members).toMatch(/^\d+$/);
  });
});
