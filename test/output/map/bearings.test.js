import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { DISTRICTS, fileWith, folderWith, TRIPS, text } from '../../support/run.js';
import { describeInBrowser, savedPicture } from './browser.js';

const WATER = '#d6e6f1';

/** An even scatter, with a heap in its middle. */
function pointsAround(lon, lat, degrees) {
  const random = seededRandom(3);
  const rows = Array.from({ length: 3000 }, (_, i) => {
    const reach = i % 5 === 0 ? degrees / 10 : degrees;
    const x = lon + (random() - 0.5) * reach;
    return `${x > 180 ? x - 360 : x},${lat + (random() - 0.5) * reach}`;
  });
  return fileWith(`lon,lat\n${rows.join('\n')}`);
}

async function tileServer(status) {
  const paths = [];
  const server = createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(status, { 'content-type': 'image/svg+xml', connection: 'close' });
    response.end(status === 200 ? '<svg xmlns="http://www.w3.org/2000/svg"/>' : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, paths, flags: ['--basemap', `${origin}/{z}/{x}/{y}.png`] };
}

describeInBrowser('knowing where a map is', (show) => {
  test('a city has its coast and its names, which do not overlap, on a small page', async () => {
    const { output, labels, pixelsOf, textOf } = await show(['hotspotanalysis', TRIPS, '--time-step', '1h']);
    const written = await labels();
    expect(written.map((label) => label.text)).toEqual(expect.arrayContaining(['New York City', 'Brooklyn']));
    const overlap = (a, b) => a !== b && Math.abs(a.y - b.y) < 11 && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
    expect(written.filter((a) => written.some((b) => overlap(a, b)))).toEqual([]);
    expect(await pixelsOf(WATER)).toBeGreaterThan(10_000);
    expect(await textOf('.credits')).toMatch(/OpenStreetMap.*GeoNames.*Natural Earth/);
    expect(await textOf('.cautions')).toMatch(/Showing 150,\d+ of/);
    expect(statSync(join(output, '_map.html')).size).toBeLessThan(1.5e6);
  });

  test('too close for the coast to be true, there is a graticule instead', async () => {
    const { labels, pixelsOf } = await show(['hotspotanalysis', pointsAround(-74.017, 40.703, 0.01), '--auto']);
    expect(await pixelsOf(WATER)).toBe(0);
    expect((await labels()).map((label) => label.text).join()).toMatch(/74\.0\d+°W.*40\.7\d*°N/);
  });

  test('data across the antimeridian stays together', async () => {
    const { labels, textOf } = await show(['hotspotanalysis', pointsAround(180, -17, 4), '--cell-size', '0.2']);
    expect(await textOf('.leaflet-control-scale-line')).toMatch(/^(50|100) km/);
    expect((await labels()).map((label) => label.text)).toContain('Suva');
  });

  test("a finding on the world's map has its coast when zoomed to", async () => {
    const rows = ['-155.5,19.5', '-155.5,19.5', '139.7,35.7', '10,50', '-70,-33'];
    const { page, pixelsOf } = await show(['hotsiteanalysis', fileWith(rows.join('\n')), '--radius', '50km']);
    await page.click('tbody tr');
    expect(await page.innerText('.leaflet-control-scale-line')).toMatch(/^\d\d km/);
    await expect.poll(() => pixelsOf(WATER)).toBeGreaterThan(10_000);
  });

  test('a hot cell can be seen from however far', async () => {
    const { page, pixelsOf } = await show(['hotspotanalysis', pointsAround(10, 50, 0.1), '--cell-size', '0.005']);
    const legend = await page.$$eval('.legend .swatch', (all) => all.map((each) => each.getAttribute('style')));
    const strongest = legend.at(-1).replace('background:', '');
    expect(await pixelsOf(strongest)).toBeGreaterThan(100);
    for (let level = 0; level < 10; level++) await page.click('.leaflet-control-zoom-out');
    await expect.poll(() => page.innerText('.leaflet-control-scale-line')).toMatch(/\d{3,} km/);
    await expect.poll(() => pixelsOf(strongest)).toBeLessThan(100);
    expect(await pixelsOf(strongest)).toBeGreaterThanOrEqual(36);
  });

  test('--overlay draws zones with their labels', async () => {
    const { labels } = await show(['hotcellanalysis', TRIPS, '--overlay', DISTRICTS]);
    expect((await labels()).filter((label) => label.text.startsWith('District ')).length).toBeGreaterThan(5);
  });

  test('tiles from --basemap take the place of the coasts', async () => {
    const { origin, paths, flags } = await tileServer(200);
    const { page, pixelsOf, textOf } = await show(['hotsiteanalysis', TRIPS, ...flags], { allowed: origin });
    await page.waitForSelector('img.leaflet-tile-loaded');
    expect(paths[0]).toMatch(/^\/\d+\/\d+\/\d+\.png$/);
    await expect.poll(() => pixelsOf(WATER)).toBe(0);
    expect(await textOf('header')).not.toContain('could not be loaded');
  });

  test('where tiles fail, the page says so and draws its own coasts', async () => {
    const { origin, flags } = await tileServer(503);
    const { page, pixelsOf } = await show(['hotsiteanalysis', TRIPS, ...flags], { allowed: origin });
    await page.waitForSelector('.warning:has-text("tiles could not be loaded")');
    expect(await pixelsOf(WATER)).toBeGreaterThan(10_000);
  });

  test("every warning is shown, without the sender's folders or advice on flags", async () => {
    const { output, textsOf } = await show(['hotspotanalysis', TRIPS, '--cell-size', '200m']);
    const { warnings } = JSON.parse(text(output, '_summary.json'));
    expect(warnings.length).toBeGreaterThan(1);
    expect(warnings.join()).toContain('--');
    const shown = await textsOf('.warning');
    expect(shown).toHaveLength(warnings.length);
    expect(shown.join()).toMatch(/trips\.csv: left out 98 of 8,000 rows/);
    expect(shown.join()).toMatch(/the data is thin: an average block holds/);
    expect(shown.join()).not.toContain('--');
    expect(text(output, '_map.html')).not.toContain(dirname(TRIPS));
  });

  test('the command can be pasted, and has no folder of a --crs', async () => {
    const folder = folderWith({ "O'Brien/my grid.prj": '+proj=longlat +datum=WGS84' });
    const { textOf } = await show(['hotsiteanalysis', TRIPS, '--crs', join(folder, "O'Brien/my grid.prj")]);
    expect(await textOf('footer')).toContain("--crs 'my grid.prj'");
  });

  test('the view is saved as a PNG, with its legend, and named after what it shows', async () => {
    const { page, words, textOf } = await show(['hotspotanalysis', TRIPS]);
    const { png } = await savedPicture(page);
    const { width, height } = await page.locator('#map').boundingBox();
    expect(png.toString('latin1', 1, 4)).toBe('PNG');
    expect(png.readUInt32BE(16)).toBe(2 * width);
    expect(png.readUInt32BE(20)).toBeGreaterThan(2 * height);
    const entries = await page.locator('.legend li').allInnerTexts();
    expect(await words()).toEqual(expect.arrayContaining([...entries, 'Brooklyn']));
    const hottestDay = await textOf('output');
    expect((await words()).join(' ')).toContain(`(${hottestDay})`);

    await page.locator('input[type=range]').fill('0');
    expect((await savedPicture(page)).name).toBe('hot-and-cold-spots-around-new-york-city-2009-01-01.png');
    expect((await words()).join(' ')).not.toContain(hottestDay);
  });

  test.each(['hotsiteanalysis', 'emerginganalysis'])('%s prints on one sheet, with its list', async (task) => {
    const { page } = await show([task, TRIPS]);
    for (const format of ['A4', 'Letter']) {
      const pdf = await page.pdf({ format });
      expect(pdf.toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
    }
    await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
    expect(await page.locator('tbody tr:visible').count()).toBe(20);
  });
});
