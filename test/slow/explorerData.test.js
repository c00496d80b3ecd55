import { utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { examplePath, importExample, openPage, soon } from '../support/explorerPage.js';
import { chrome, explorerSuite, temporaryFile } from '../support/explorerSuite.js';
import { USER_ERRORS } from '../support/stack.js';

const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const TRIANGLE = csv('three.csv', 'source,target,layer\na,b,x\nb,c,x\na,c,x\n');

describe.skipIf(!chrome)('adding and deleting graphs in the explorer', () => {
  const suite = explorerSuite();
  const { graphNames } = suite;
  const open = (path = '', expected = /status of 40[09]/) =>
    openPage(suite.browser, suite.stack.url + path, { expected });

  test('imports only what the preview shows, and only by its button', async () => {
    const { page, button, menu, region } = await open();
    const [edges, name, replace] = [/^Edges/, 'Graph name', 'Replace the graph'].map((label) => page.getByLabel(label));
    const report = region('Preview').locator('.report');
    await button('Upload files').click();
    await edges.setInputFiles(examplePath('edges'));
    await page.getByLabel(/^Vertices/).setInputFiles(examplePath('people'));
    await report.getByText('harbour-people.csv').waitFor();
    await name.fill(' ');
    await page.getByText('The graph needs a name.').waitFor();
    expect(await button('Import').isDisabled()).toBe(true);
    await name.fill(' staff ');
    await button('Import').click();
    await button('Explore it').waitFor();
    await page.keyboard.press('Enter');
    await page.getByText('60 vertices, 461 edges, 5 layers').waitFor();
    expect(await graphNames()).toEqual(['staff']);

    const imports = [];
    page.on('request', (request) => /import\?(?!.*dry-run)/.test(request.url()) && imports.push(request.url()));
    await menu('Add graph', 'Upload files');
    await edges.setInputFiles(TRIANGLE);
    await name.fill('staff ');
    await replace.check();
    await name.fill('other');
    await name.fill('staff');
    expect(await replace.isChecked()).toBe(false);
    await replace.check();
    await name.press('Enter');
    await page.getByText('More ways to read the files').click();
    await page.getByLabel('--layer-column', { exact: true }).fill('kind');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('There is no column "kind"').waitFor();
    expect(await button('Replace “staff”').isDisabled()).toBe(true);

    // Neither the option nor the tick is for the next file.
    const rows = Array.from({ length: 12 }, (_, i) => `e${i % 3},c${i % 4},${i < 5 ? 'mail' : 'chat'},d${i % 2}`);
    await edges.setInputFiles(csv('ties.csv', ['Employee,Colleague,Channel,Dept', ...rows].join('\n')));
    await page.getByRole('alert').getByText('Say above what each column holds.').waitFor();
    expect([await replace.isChecked(), await page.getByRole('alert').getByRole('button').count()]).toEqual([false, 0]);
    await page.getByLabel('Employee is').selectOption('Source');
    await page.getByLabel('Colleague is').press('ArrowDown');
    await page.getByText('Only one column can be the source.').waitFor();
    await page.keyboard.press('ArrowDown');
    await page.getByLabel('Channel is').selectOption('Layer');
    await report.getByText('mail (5), chat (7)').waitFor();
    expect(imports).toEqual([]);
    await replace.check();
    await button('Replace “staff”').click();
    await button('Explore it').click();
    await page.getByText('7 vertices, 12 edges, 2 layers').waitFor();
  });

  test('says that a file has changed on disk, and takes it again', async () => {
    const path = temporaryFile('ties.csv', TRIANGLE.buffer);
    const { page, button, region } = await open('', /ERR_UPLOAD_FILE_CHANGED/);
    await button('Upload files').click();
    await page.getByLabel(/^Edges/).setInputFiles(path);
    await region('Preview').getByText('3 vertices').waitFor();
    writeFileSync(path, `${TRIANGLE.buffer}c,d,x\n`);
    utimesSync(path, 1e9, 1e9);
    await button('Import').click();
    await page.getByRole('alert').getByText('"ties.csv" has been changed').waitFor();
    await button('Back to the files').click();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Choose it again').click()]);
    await chooser.setFiles(path);
    await region('Preview').getByText('4 vertices').waitFor();
  });

  test('follows an import through a closed dialog, a reload and an outage, and cancels one', async () => {
    const { page, button, menu } = await open('', /ERR_FAILED/);
    const hold = {};
    hold.promise = new Promise((resolve) => Object.assign(hold, { resolve }));
    suite.tap.onStatement = (text) => text.includes('CREATE CONSTRAINT') && hold.promise;
    onTestFinished(hold.resolve);
    for (const name of ['kept', 'dropped']) {
      await menu('Add graph', 'Upload files');
      await page.getByLabel(/^Edges/).setInputFiles({ ...TRIANGLE, name });
      await button('Import').click();
      await page.getByRole('dialog').locator('progress[value]').waitFor();
      await page.keyboard.press('Escape');
    }
    await page.reload();
    await button('Jobs 2 running').click();
    const job = (name) => page.getByRole('listitem', { name });
    await job('Importing “dropped”').getByRole('button', { name: 'Cancel' }).click();
    await soon(() => page.getByRole('button', { name: 'Cancel', disabled: true }).count()).toBe(0);

    await page.route('**/graphql', (route) => route.abort());
    await job('Importing “kept”').getByText('it may well go on').waitFor();
    hold.resolve();
    await soon(graphNames).toEqual(['kept']);
    await page.unroute('**/graphql');
    await job('The import of “dropped” was cancelled').waitFor();
    await job('Imported “kept”').getByRole('button', { name: 'Explore it' }).click();
    await page.getByText('3 vertices, 3 edges, 1 layer').waitFor();
    expect(await graphNames()).toEqual(['kept']);
  });

  test('deletes graphs, and has a control for "delete it first" and for "use force"', async () => {
    const { stack } = suite;
    await importExample(stack);
    const { label, layers } = await stack.graph('example', 'label layers { name }');
    for (const name of ['view', 'second view']) {
      const input = { name, label, keyProperty: 'key', layers: [{ types: [layers[0].name] }] };
      await stack.mutate(`mutation ($input: GraphLinkInput!) { graphLink(input: $input) { ${USER_ERRORS} } }`, {
        input,
      });
    }
    const { page, button, menu } = await open('/#graph=example');
    await menu('Add graph', 'Upload files');
    await page.getByLabel(/^Edges/).setInputFiles({ ...TRIANGLE, name: 'e.csv' });
    await page.getByLabel('Graph name').fill('second view');
    await button('Delete it…').click();
    await button('Delete').click();
    await page.getByRole('dialog', { name: 'Delete “second view”?' }).waitFor({ state: 'detached' });
    await button('Import').waitFor();
    expect(await graphNames()).toEqual(['example', 'view']);

    await page.getByLabel('Graph name').fill('example');
    await page.getByLabel('Replace the graph').check();
    await button('Replace “example”').click();
    await page.getByRole('alert').getByText('the linked graph "view" reads them').waitFor();
    await button('Use force…').click();
    expect(await page.getByLabel('Use force').isChecked()).toBe(true);
    await page.keyboard.press('Escape');

    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await button('Manage').focus();
    await press('Enter', 'Tab', 'Enter');
    await page.getByRole('dialog', { name: 'Delete “example”?' }).waitFor();
    await press('Enter');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await press('Enter', 'Tab', 'Enter');
    await page.getByRole('dialog').waitFor();
    await press('Tab', 'Enter');
    await page.getByRole('alert').getByText('Use force to remove them anyway.').waitFor();
    expect(await graphNames()).toEqual(['example', 'view']);
    await press('Shift+Tab', 'Shift+Tab', 'Space', 'Tab', 'Tab', 'Enter');
    await soon(() => page.getByLabel('Graph', { exact: true }).first().inputValue()).toBe('view');
    expect(await graphNames()).toEqual(['view']);
  });

  test('builds an index, and shows its progress', async () => {
    await suite.stack.createGraph(
      'plain',
      [
        ['a', 'b', 'x'],
        ['b', 'c', 'x'],
        ['a', 'c', 'x'],
      ],
      { index: false },
    );
    const { page, button, drawn } = await open();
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
    expect(await suite.stack.graph('plain', 'index { status }')).toEqual({ index: { status: 'FRESH' } });
  });
});
