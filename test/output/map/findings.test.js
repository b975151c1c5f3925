import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../resources/synthetic.js';
import { DISTRICTS, fileWith, TRIPS, text } from '../../support/run.js';
import { describeInBrowser, savedPicture } from './browser.js';

const FOUND = '#b3261e';
const CHOSEN = '#ffd94a';
const PHONE = { width: 380, height: 700 };
const HOSTILE = '</script><img src=x onerror=alert(1)><!--';

const sumOf = (numbers) => numbers.reduce((sum, number) => sum + Number(number.replaceAll(',', '')), 0);
const resultIn = (output) => parse(text(output, 'part-00000.csv'), { columns: true, cast: true });

/**
 * Twenty weeks from Monday 1 January 2024, evenly over a town. Mill Lane gets thefts on the Friday nights of the later
 * ten, and Dock Road, 3 km to the east, has fights in the first ten.
 */
function town({ lane = 'Mill Lane', theft = 'theft', isRecorded = () => true } = {}) {
  const random = seededRandom(5);
  const rows = [];
  for (let day = 0; day < 140; day++) {
    const add = (lon, lat, hour, address, kind) => {
      const time = new Date(Date.UTC(2024, 0, 1 + day, hour, 60 * random())).toISOString().slice(0, 16);
      const near = (degrees) => (degrees + random() / 5000).toFixed(6);
      if (isRecorded(day)) rows.push([near(lon), near(lat), time, address, kind].join());
    };
    for (let row = 0; row < 20; row++) {
      const kind = ['theft', 'fight', 'noise'][row % 3];
      add(-1.6 + random() / 10, 53.77 + random() / 20, 24 * random(), `${Math.floor(400 * random())} High St`, kind);
    }
    if (day >= 70 && day % 7 === 4) for (let row = 0; row < 15; row++) add(-1.57, 53.8, 20 + (row % 4), lane, theft);
    if (day < 70) for (let row = 0; row < 2; row++) add(-1.525, 53.8, 10 + row, 'Dock Road', 'fight');
  }
  return fileWith(`lon,lat,time,address,offence\n${rows.join('\n')}\n`);
}

let townFile;
const inTown = (task, ...flags) => {
  townFile ??= town();
  return [task, townFile, ...flags];
};

describeInBrowser('the map of findings', (show) => {
  test('a site is labelled by its address, and its panel says what, when and how many', async () => {
    const { page, output, textOf, textsOf, words } = await show(inTown('hotsiteanalysis'));
    const [first] = resultIn(output);
    expect(await textOf('.counted')).toBe('3,090 points, 1 Jan to 19 May 2024, from points.csv.');
    expect(await words()).toEqual(expect.arrayContaining(['Mill Lane', 'Dock Road']));
    expect(await textOf('.detail')).toMatch(
      new RegExp(
        `^1. Mill Lane\\s+How many\\s+${first.value} points within.*What\\s+theft.*Busiest\\s+20:00–00:00`,
        's',
      ),
    );
    const bars = await textsOf('.cycle title');
    expect(sumOf(bars.slice(0, 24).map((bar) => bar.split(': ')[1]))).toBe(first.value);
    expect(bars[28]).toMatch(/^Fri: (9\d|100)$/);
    const link = new URL(await page.getAttribute('.streets', 'href'));
    expect(link.origin).toBe('https://www.openstreetmap.org');
    expect(Number(link.searchParams.get('mlat'))).toBeCloseTo(first.lat, 4);
    expect(Number(link.searchParams.get('mlon'))).toBeCloseTo(first.lon, 4);
    expect(statSync(join(output, '_map.html')).size).toBeLessThan(2e6);
  });

  test('an address stands in the middle of its rows, and namesakes all say where they lie', async () => {
    const lines = [0, 1, 2, 3, 8].map((east) => `${-1.57 + east / 10_000},53.8,Mill Lane`);
    const path = fileWith(`lon,lat,address\n${lines.join('\n')}\n-1.55,53.79,\n-1.54,53.79,\n`);
    const { page } = await show(['hotsiteanalysis', path, '--radius', '100m']);
    const [first, ...others] = JSON.parse(await page.textContent('#data')).layer.findings;
    expect(first.addresses).toEqual([['Mill Lane', expect.closeTo(-1.5698, 6), 53.8]]);
    expect(others.map(({ name }) => name)).toEqual(Array(2).fill(expect.stringMatching(/^\d+ m [NESW]+ of Leeds$/)));
  });

  test('the dots are the rows that were counted, and the page says which those are', async () => {
    const { textOf, page } = await show(inTown('hotsiteanalysis', '--where', 'offence=noise', '--days', 'sat'));
    expect(await textOf('.counted')).toMatch(/^120 points.*Only rows where offence is noise, on Saturdays\./);
    const { layer } = JSON.parse(await page.textContent('#data'));
    expect(layer.dots.values).toHaveLength(120);
  });

  test('a change has before against after, and a mark besides its colour', async () => {
    const { output, textOf, textsOf, words } = await show(inTown('changeanalysis'));
    const [first] = resultIn(output);
    expect(await words()).toEqual(expect.arrayContaining(['▲ Mill Lane', '▼ Dock Road']));
    expect(await textOf('.counted')).toMatch(/1,540 points before \(1 Jan to 10 Mar 2024\) and 1,550 after/);
    expect(await textsOf('.amounts dt')).toEqual(['Before', 'Expected', 'After']);
    const [before, expected, after] = (await textsOf('.amounts dd')).map(Number);
    expect([before, after]).toEqual([first.before, first.after]);
    expect(expected).toBeCloseTo(first.expected, 0);
  });

  test('a cluster has cases against expected, and the table tells chance from what is beyond it', async () => {
    const { output, textOf, textsOf } = await show(inTown('riskanalysis', '--cases', 'offence=theft'));
    const clusters = resultIn(output);
    expect(await textOf('.counted')).toContain('A case is a row where offence is theft.');
    expect(await textOf('.detail strong')).toBe('1. Mill Lane');
    expect((await textsOf('.amounts dd')).map(Number)).toEqual([Math.round(clusters[0].expected), clusters[0].cases]);
    const verdicts = await textsOf('tbody td:last-child');
    expect(verdicts).toEqual(clusters.map(({ p }) => (p <= 0.05 ? 'no' : 'could be')));
    expect(new Set(verdicts).size).toBe(2);
  });

  test('the keyboard moves between findings, chooses one, and reads its charts', async () => {
    const { page, textOf } = await show(inTown('hotsiteanalysis', '--top', '2'));
    await page.keyboard.press('Tab');
    expect(await textOf('.leaflet-tooltip')).toContain('1. Mill Lane');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Enter');
    expect(await textOf('.detail strong')).toBe('2. Dock Road');

    await page.focus('.cycle svg');
    for (let hour = 0; hour <= 10; hour++) await page.keyboard.press('ArrowRight');
    expect(await textOf('.cycle .hint')).toMatch(/^10:00: 7\d$/);
  });

  test('a row zooms to its finding, on screen on a phone too, and there is a way back', async () => {
    const { page, textOf } = await show(inTown('hotsiteanalysis'), { viewport: PHONE });
    const scale = () => textOf('.leaflet-control-scale-line');
    const atFirst = await scale();
    await page.click('tbody tr >> nth=15');
    expect(await scale()).toMatch(/^\d+ m$/);
    expect((await page.locator('#map').boundingBox()).y).toBeCloseTo(0, -1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    await page.click('.home');
    expect(await scale()).toBe(atFirst);
  });

  test('a picture has a key to its numbers, and no mark of what was chosen', async () => {
    const { page, words, pixelsOf } = await show(inTown('hotsiteanalysis', '--top', '2'));
    expect(await pixelsOf(CHOSEN)).toBeGreaterThan(0);
    const { name, png } = await savedPicture(page);
    expect(name).toBe('hot-sites-around-leeds.png');
    expect((await words()).join(' ')).toMatch(/1\. Mill Lane: .*theft.* 2\. Dock Road: .*fight/);
    await page.evaluate(async (base64) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const canvas = Object.assign(document.createElement('canvas'), { width: image.width, height: image.height });
      canvas.getContext('2d').drawImage(image, 0, 0);
      document.body.prepend(canvas);
    }, png.toString('base64'));
    expect(await pixelsOf(FOUND)).toBeGreaterThan(0);
    expect(await pixelsOf(CHOSEN)).toBe(0);
  });

  test('a hole in the data is mentioned', async () => {
    const points = town({ isRecorded: (day) => day < 21 || day >= 112 });
    const { textOf } = await show(['outbreakanalysis', points, '--shuffles', '19']);
    expect(await textOf('.cautions')).toContain('The data has no rows for 22 Jan to 21 Apr 2024.');
  });

  test('areas are numbered as in the result, each with its series', async () => {
    const { page, output, textOf, textsOf, labels } = await show(['hotareaanalysis', TRIPS]);
    const areas = resultIn(output);
    expect(areas.length).toBeGreaterThan(1);
    expect(await textOf('h1')).toBe('Hot areas around New York City');
    expect(await textOf('.headline')).toMatch(new RegExp(`^${areas.length} hot areas .* near ${areas[0].near}`));
    const names = await page.locator('tbody td:nth-child(2)').allInnerTexts();
    expect(names.map((name) => name.split('\n')[0])).toEqual(areas.map(({ near }) => near));

    const badge = (await labels()).find((label) => label.text === '2');
    await page.click('#map', { position: badge });
    expect(await textOf('.detail strong')).toBe(`2. ${areas[1].near}`);
    const bars = await textsOf('.series title');
    expect(sumOf(bars.map((bar) => /points ([\d,]+),/.exec(bar)[1]))).toBe(Number(areas[1].value));
  });

  test.each([[[]], [['--by-weekday', '--zones', DISTRICTS]], [['--cell-size', 'none', '--max-radius', '200m']]])(
    "an outbreak's chart adds up to its cases and to what was expected, with %j",
    async (flags) => {
      const args = ['outbreakanalysis', TRIPS, '--shuffles', '19', ...flags];
      const { page, output, textsOf } = await show(args, { viewport: PHONE });
      const [first] = resultIn(output);
      const bars = await textsOf(`.series rect[fill="${FOUND}"] title`);
      expect(bars[0]).toContain(first.first.slice(0, 10));
      expect(sumOf(bars.map((bar) => /cases ([\d,]+),/.exec(bar)[1]))).toBe(Number(first.cases));
      expect(sumOf(bars.map((bar) => /expected (.+)/.exec(bar)[1]))).toBeCloseTo(Number(first.expected), 1);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    },
  );

  test('where nothing is hot, the page says so, and shows the busiest places', async () => {
    const points = Array.from(
      { length: 101 },
      (_, i) => `${10.005 + (i % 10) / 100},${50.005 + (((i / 10) | 0) % 10) / 100}`,
    );
    const { textOf, textsOf } = await show(['hotareaanalysis', fileWith(points.join('\n')), '--cell-size', '0.01']);
    expect(await textOf('.headline')).toMatch(/^No area stands out.*busiest places/);
    expect((await textsOf('tbody td:last-child')).join('')).toBe('2111111111');
    expect(await textOf('.streets')).toMatch(/^50\.005, 10\.005 /);
  });

  test.each(['hotspotanalysis', 'hotareaanalysis', 'outbreakanalysis'])(
    'hostile names stay text in %s',
    async (task) => {
      const zones = fileWith(text(DISTRICTS).replaceAll('District ', HOSTILE), '<b>zones.geojson');
      const flags = task === 'outbreakanalysis' ? ['--shuffles', '19'] : [];
      const points = fileWith(`${text(TRIPS)}not,a,row\n`, '<img src=x>.csv');
      const { page, textOf } = await show([task, points, '--zones', zones, '--overlay', zones, ...flags]);
      await page.hover('tbody tr');
      for (const selector of ['.detail', '.leaflet-tooltip', 'tbody'])
        expect(await textOf(selector)).toContain(HOSTILE);
      expect(await textOf('.cautions')).toContain('Warning: <img src=x>.csv');
      expect(await page.locator('img, b').count()).toBe(0);
    },
  );

  test('a hostile address or kind stays text', async () => {
    const { page, textOf } = await show(['hotsiteanalysis', town({ lane: HOSTILE, theft: '<b>$&</b>' })]);
    await page.hover('tbody tr');
    for (const selector of ['.detail', '.leaflet-tooltip', 'tbody']) {
      expect(await textOf(selector)).toContain(HOSTILE);
      expect(await textOf(selector)).toContain('<b>$&</b>');
    }
    expect(await page.locator('img, b').count()).toBe(0);
  });
});
