import { expect, test } from 'vitest';
import { DISTRICTS, fileWith, records, TRIPS, text } from '../../support/run.js';
import { describeInBrowser } from './browser.js';

const sumOf = (numbers) => numbers.reduce((sum, number) => sum + Number(number.replaceAll(',', '')), 0);

describeInBrowser('the maps of areas and outbreaks', (show) => {
  test('areas are numbered as in the result, each with its series', async () => {
    const { page, output, textOf, labels } = await show(['hotareaanalysis', TRIPS]);
    const areas = records(text(output, 'part-00000.csv'));
    expect(areas.length).toBeGreaterThan(1);
    expect(await textOf('h1')).toBe('Hot areas around New York City');
    expect(await textOf('.headline')).toMatch(new RegExp(`^${areas.length} hot areas .* near ${areas[0].near}`));
    expect(await page.locator('tbody td:nth-child(2)').allInnerTexts()).toEqual(areas.map(({ near }) => near));

    const badge = (await labels()).find((label) => label.text === '2');
    await page.click('#map', { position: badge });
    expect(await textOf('.detail strong')).toBe(`2. ${areas[1].near}`);
    const bars = await page.locator('.series title').allTextContents();
    expect(sumOf(bars.map((bar) => /points ([\d,]+),/.exec(bar)[1]))).toBe(Number(areas[1].value));
  });

  test.each([[[]], [['--by-weekday', '--zones', DISTRICTS]], [['--cell-size', 'none', '--max-radius', '200m']]])(
    "an outbreak's chart adds up to its cases and to what was expected, with %j",
    async (flags) => {
      const viewport = { width: 380, height: 700 };
      const { page, output } = await show(['outbreakanalysis', TRIPS, '--shuffles', '19', ...flags], { viewport });
      const [first] = records(text(output, 'part-00000.csv'));
      const bars = await page.locator('.series rect[fill="#cc3d35"] title').allTextContents();
      expect(bars[0]).toContain(first.first.slice(0, 10));
      expect(sumOf(bars.map((bar) => /cases ([\d,]+),/.exec(bar)[1]))).toBe(Number(first.cases));
      expect(sumOf(bars.map((bar) => /expected (.+)/.exec(bar)[1]))).toBeCloseTo(Number(first.expected), 1);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
    },
  );

  test('where nothing is hot, the page says so', async () => {
    const points = Array.from(
      { length: 101 },
      (_, i) => `${10.005 + (i % 10) / 100},${50.005 + (((i / 10) | 0) % 10) / 100}`,
    );
    const { textOf } = await show(['hotareaanalysis', fileWith(points.join('\n')), '--cell-size', '0.01']);
    expect(await textOf('.headline')).toMatch(/^No area stands out/);
  });

  test.each(['hotspotanalysis', 'hotareaanalysis', 'outbreakanalysis'])(
    'hostile names stay text in %s',
    async (task) => {
      const hostile = '</script><img src=x onerror=alert(1)><!--';
      const zones = fileWith(text(DISTRICTS).replaceAll('District ', hostile), '<b>zones.geojson');
      const flags = task === 'outbreakanalysis' ? ['--shuffles', '19'] : [];
      const points = fileWith(`${text(TRIPS)}not,a,row\n`, '<img src=x>.csv');
      const { page, textOf } = await show([task, points, '--zones', zones, '--overlay', zones, ...flags]);
      await page.hover('tbody tr');
      for (const selector of ['.detail', '.leaflet-tooltip', 'tbody'])
        expect(await textOf(selector)).toContain(hostile);
      expect(await textOf('.cautions')).toContain('Warning: <img src=x>.csv');
      expect(await page.locator('img, b').count()).toBe(0);
    },
  );
});
