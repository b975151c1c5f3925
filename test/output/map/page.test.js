import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { DISTRICTS, fileWith, records, TRIPS, text } from '../../support/run.js';
import { centreOf, describeInBrowser } from './browser.js';

const ALL_CELLS = ['hotspotanalysis', TRIPS, '--top', 'all'];

describeInBrowser('the map of cells', (show) => {
  test('opens at the hottest step, and the slider moves and plays', async () => {
    const { page, output, drawing, textOf } = await show(ALL_CELLS);
    expect(await textOf('output')).toBe(records(text(output, 'part-00000.csv'))[0].start.slice(0, 10));
    expect(await textOf('footer')).toMatch(/Read 8,000 rows.*hotspotanalysis trips\.csv --cell-size 0\.01/s);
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
    const { page, output, textOf } = await show(ALL_CELLS);
    const cells = records(text(output, 'part-00000.csv'));
    const row = cells.findIndex(({ x, y }) => x !== cells[0].x || y !== cells[0].y);
    const name = `${cells[row].lat}, ${cells[row].lon}`;
    await page.click('tbody tr >> nth=1');
    expect(await textOf('.detail')).toContain(name);
    expect(await textOf('output')).toBe(cells[row].start.slice(0, 10));
    expect(await page.locator('.series rect[fill]').count()).toBe(31);

    const spot = await centreOf(page, 'path.chosen');
    await page.click('tbody tr >> nth=0');
    expect(await textOf('.detail')).not.toContain(name);
    await page.mouse.move(...spot);
    expect(await textOf('.leaflet-tooltip')).toContain('Score z');
    await page.mouse.click(...spot);
    expect(await textOf('.detail')).toContain(name);
    expect(await textOf('tr.selected .rank')).toBe('2');
  });

  test('the table has each place once, by name, at its hottest step', async () => {
    const { page, output } = await show(ALL_CELLS);
    const hottest = new Map();
    for (const cell of records(text(output, 'part-00000.csv'))) {
      if (!hottest.has(`${cell.x},${cell.y}`)) hottest.set(`${cell.x},${cell.y}`, cell.start.slice(0, 10));
    }
    const days = await page.locator('tbody td:nth-child(3)').allInnerTexts();
    expect(days).toEqual([...hottest.values()].slice(0, 200));
    expect(await page.innerText('tbody td:nth-child(2)')).toMatch(/^[A-Z][a-z]+/);
  });

  test('a cell explains its score, outlines its block, and links to its streets', async () => {
    const { page, output, textOf } = await show(ALL_CELLS);
    const cells = records(text(output, 'part-00000.csv'));
    const [top] = cells;
    const sumOf = (some) => some.reduce((sum, { value }) => sum + Number(value), 0);
    const block = cells.filter((cell) => ['x', 'y', 't'].every((axis) => Math.abs(cell[axis] - top[axis]) <= 1));
    const [, sum, expected] = /([\d,]+) where ([\d.]+) were expected/.exec(await textOf('.detail'));
    expect(Number(sum)).toBe(sumOf(block));
    expect(Number(expected)).toBeCloseTo((block.length * sumOf(cells)) / cells.length, 0);

    const widthOf = (selector) => page.$eval(selector, (path) => path.getBBox().width);
    expect((await widthOf('path.block')) / (await widthOf('path.chosen'))).toBeCloseTo(3, 0);
    expect(await page.getAttribute('.streets', 'href')).toContain(
      `openstreetmap.org/?mlat=${top.lat}&mlon=${top.lon}#`,
    );
  });

  test('the map of hotcellanalysis claims no confidence', async () => {
    const { textOf } = await show(['hotcellanalysis', TRIPS]);
    expect(await textOf('.cautions')).toContain('inflates');
    expect(await textOf('body')).not.toMatch(/confidence|significant/);
  });

  test('zones as places are named, and can be picked on the map', async () => {
    const { page, output, textOf } = await show(['hotspotanalysis', TRIPS, '--zones', DISTRICTS]);
    const [{ name }] = records(text(output, 'part-00000.csv'));
    expect(await textOf('.headline')).toContain(`in ${name} (`);
    expect(await textOf('.detail')).toMatch(/\d zones \(dashed\)/);
    const spot = await centreOf(page, 'path.chosen');
    await page.click('tbody tr >> nth=5');
    await page.mouse.click(...spot);
    expect(await textOf('.detail strong')).toBe(name);
  });

  test('cells can be reached by keyboard', async () => {
    const { page, textOf } = await show(['hotcellanalysis', TRIPS]);
    await page.keyboard.press('Tab');
    const first = await textOf('.streets');
    await page.keyboard.press('ArrowUp');
    await page.keyboard.press('Enter');
    expect(Number.parseFloat(await textOf('.streets'))).toBeCloseTo(Number.parseFloat(first) + 0.01, 6);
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

  test("the headline gives the day's own count, apart from its block's", async () => {
    const { output, textOf } = await show(ALL_CELLS);
    const [{ value, start }] = records(text(output, 'part-00000.csv'));
    expect(await textOf('.headline')).toContain(
      `(${start.slice(0, 10)}), with ${value} points. Together with its neighbours, over 3 days,`,
    );
  });

  test('the emerging page counts what rises and falls, and its legend says what a pattern means', async () => {
    const { output, textOf } = await show(['emerginganalysis', TRIPS]);
    const places = records(text(output, 'part-00000.csv'));
    const rising = places.filter((place) => place.trend_p <= 0.05 && place.trend_z > 0);
    expect(await textOf('.headline')).toContain(`rising in ${rising.length} places`);
    expect(await textOf('.legend')).toMatch(/consecutive hot \(\d+\): hot in one run up to the end/);
    expect(await textOf('aside')).toMatch(/\d+ days/);
    expect(await textOf('aside')).not.toContain('steps');
  });

  test.each([
    ['4d', /^4 days from 2009-01-\d\d$/],
    ['1mo', /^2009-01$/],
  ])('a step of %s does not pass for a day', async (step, name) => {
    const { textOf } = await show(['hotspotanalysis', TRIPS, '--time-step', step]);
    expect(await textOf('tbody td:nth-child(3)')).toMatch(name);
  });

  test('with nothing hot, the busiest places are listed', async () => {
    const points = Array.from({ length: 40 }, (_, i) => `${10.005 + (i % 5) / 20},${50.005 + Math.floor(i / 5) / 20}`);
    const { textOf, textsOf } = await show(['hotspotanalysis', fileWith([...points, points[7]].join('\n'))]);
    expect(await textOf('.headline')).toMatch(/busiest instead.*with 2 points/);
    expect((await textsOf('tbody td:nth-child(4)')).join('')).toBe('2'.padEnd(40, '1'));
  });

  test('a tooltip at the edge of the map is whole', async () => {
    const { page } = await show(ALL_CELLS);
    const map = await page.locator('#map').boundingBox();
    const corner = [map.x + map.width - 12, map.y + 12];
    await page.mouse.move(...(await centreOf(page, 'path.chosen')));
    await page.mouse.down();
    await page.mouse.move(...corner, { steps: 3 });
    // Without a pause the map would glide on.
    await page.waitForTimeout(200);
    await page.mouse.up();
    await page.mouse.move(corner[0] - 1, corner[1]);
    const tooltip = await page.locator('.leaflet-tooltip').boundingBox();
    expect(tooltip.x + tooltip.width).toBeLessThanOrEqual(map.x + map.width + 1);
    expect(tooltip.y).toBeGreaterThanOrEqual(map.y - 1);
  });
});
