import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { DISTRICTS, fileWith, folderWith, printed, records, TRIPS, text } from '../support/run.js';

const onPath = 'command -v chromium || command -v chromium-browser || command -v google-chrome';
const executablePath =
  process.env.HOTSPOT_BROWSER || spawnSync('sh', ['-c', onPath], { encoding: 'utf8' }).stdout?.trim();

describe.runIf(executablePath)('the map (needs Chromium on the PATH, or HOTSPOT_BROWSER)', () => {
  let browser;
  let trouble = [];
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  });
  afterAll(() => browser.close());
  afterEach(() => {
    const found = trouble;
    trouble = [];
    expect(found).toEqual([]);
  });

  async function show(args, { allowed = 'data:', viewport = { width: 1200, height: 800 } } = {}) {
    const output = folderWith();
    printed([output, ...args, '--map']);
    const url = pathToFileURL(join(output, '_map.html')).href;
    const page = await browser.newPage({ viewport });
    page.on('console', (message) => trouble.push(`console: ${message.text()}`));
    page.on('pageerror', (error) => trouble.push(`error: ${error.message}`));
    page.on('dialog', (dialog) => trouble.push(`dialog: ${dialog.message()}`));
    page.on(
      'request',
      (request) =>
        request.url() === url || request.url().startsWith(allowed) || trouble.push(`request: ${request.url()}`),
    );
    await page.goto(url);
    const drawing = () => page.$$eval('canvas', (tiles) => tiles.map((tile) => tile.toDataURL()).join());
    return { page, output, drawing, textOf: (selector) => page.innerText(selector) };
  }

  async function centreOf(page, selector) {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  }

  test('opens at the hottest step, and the slider moves and plays', async () => {
    const { page, output, drawing, textOf } = await show(['hotspotanalysis', TRIPS]);
    expect(await textOf('output')).toBe(records(text(output, 'part-00000.csv'))[0].start.slice(0, 10));
    expect(await textOf('header')).toMatch(/Read 8,000 rows.*hotspotanalysis trips\.csv --cell-size 0\.01/s);
    expect(await textOf('.legend')).toMatch(/not significant.*hot, z ≥/s);
    expect(await textOf('.leaflet-control-scale')).toMatch(/km/);

    const before = await drawing();
    await page.locator('input[type=range]').fill('0');
    expect(await textOf('output')).toBe('2009-01-01');
    expect(await drawing()).not.toBe(before);
    await page.click('button.play');
    await page.waitForFunction(() => document.querySelector('output').textContent >= '2009-01-03');
    expect(await textOf('button.play')).toBe('Pause');
  });

  test('the table and the cells are linked both ways', async () => {
    const { page, output, textOf } = await show(['hotspotanalysis', TRIPS]);
    const cells = records(text(output, 'part-00000.csv'));
    const row = cells.findIndex(({ x, y }) => x !== cells[0].x || y !== cells[0].y);
    const name = `${cells[row].lat}, ${cells[row].lon}`;
    await page.click(`tbody tr >> nth=${row}`);
    expect(await textOf('.detail')).toContain(name);
    expect(await textOf('output')).toBe(cells[row].start.slice(0, 10));
    expect(await page.locator('.series rect[fill]').count()).toBe(31);

    const spot = await centreOf(page, 'path.chosen');
    await page.click('tbody tr >> nth=0');
    expect(await textOf('.detail')).not.toContain(name);
    await page.mouse.move(...spot);
    expect(await textOf('.leaflet-tooltip')).toContain(name);
    await page.mouse.click(...spot);
    expect(await textOf('tr.selected')).toContain(name);
  });

  test('cells can be reached by keyboard', async () => {
    const { page, textOf } = await show(['hotcellanalysis', TRIPS]);
    await page.keyboard.press('Tab');
    const first = await textOf('.leaflet-tooltip strong');
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Enter');
    expect(Number.parseFloat(await textOf('.detail strong'))).toBeCloseTo(Number.parseFloat(first) + 0.01, 6);
  });

  test('patterns give way to the scores behind them, on a phone too', async () => {
    const { page, textOf } = await show(['emerginganalysis', TRIPS], { viewport: { width: 380, height: 700 } });
    expect(await textOf('.legend')).toMatch(/consecutive hot \(\d+\)/);
    await page.locator('input[type=range]').fill('3');
    expect(await textOf('.legend')).toContain('z ≥');
    await page.click('button.patterns');
    expect(await textOf('.detail')).toContain('Pattern');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  });

  test("a zone's name stays text", async () => {
    const name = '</script><img src=x onerror=alert(1)><!--';
    const zones = fileWith(text(DISTRICTS).replace('District B4', name), '<b>zones.geojson');
    const { page, textOf } = await show(['hotzoneanalysis', TRIPS, zones]);
    await page.click('tbody tr:has-text("onerror")');
    const spot = await centreOf(page, 'path.chosen');
    await page.click('tbody tr >> nth=9');
    await page.mouse.click(...spot);
    for (const selector of ['.detail', '.leaflet-tooltip', 'tr.selected'])
      expect(await textOf(selector)).toContain(name);
    expect(await page.locator('img, b').count()).toBe(0);
  });

  test.each([
    [100_000, 316, false],
    [1_000_000, 1000, true],
  ])('%i cells make a page under 10 MB that still answers', async (_, side, isCut) => {
    const random = seededRandom(22);
    const points = Array.from({ length: 400_000 }, () =>
      [1 + random() ** 2 * (side / 1000), 1 + random() * (side / 1000)].map((v) => v.toFixed(5)),
    );
    const bounds = `1,1,${1 + (side + 1) / 1000},${1 + side / 1000}`;
    const { page, output, textOf } = await show([
      'hotspotanalysis',
      fileWith(points.join('\n')),
      '--cell-size',
      '0.001',
      '--bounds',
      bounds,
    ]);
    expect(statSync(join(output, '_map.html')).size).toBeLessThan(10e6);
    expect(/Showing 150,\d+ of/.test(await textOf('header'))).toBe(isCut);
    await page.mouse.move(...(await centreOf(page, 'path.chosen')));
    expect(await textOf('.leaflet-tooltip')).toContain('hot, 99% confidence');
  });

  test('streets are fetched with --basemap', async () => {
    const paths = [];
    const server = createServer((request, response) => {
      paths.push(request.url);
      response.writeHead(200, { 'content-type': 'image/svg+xml' }).end('<svg xmlns="http://www.w3.org/2000/svg"/>');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    const { page } = await show(['hotcellanalysis', TRIPS, '--basemap', `${origin}/{z}/{x}/{y}.png`], {
      allowed: origin,
    });
    await page.waitForSelector('img.leaflet-tile-loaded');
    await page.close();
    server.close();
    expect(paths[0]).toMatch(/^\/\d+\/\d+\/\d+\.png$/);
  });
});
