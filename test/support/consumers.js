// One typed program that uses the package, as an ES module and as CommonJS.

const BODY = `
async function main(): Promise<void> {
  // One point in each cell of a 20 by 20 grid, and 60 more in each of its four central cells.
  const rows: { lon: number; lat: number; time: Date }[] = [];
  for (let x = 0; x < 20; x++) {
    for (let y = 0; y < 20; y++) {
      const count = (x === 9 || x === 10) && (y === 9 || y === 10) ? 61 : 1;
      for (let i = 0; i < count; i++) rows.push({ lon: 2.005 + x / 100, lat: 48.005 + y / 100, time: new Date(1e12) });
    }
  }
  const areas = await hotspot.hotAreaAnalysis(rows, { cellSize: 0.01, timeStep: 'none', from: new Date(0) });
  console.log(areas.length, areas[0].lon.toFixed(1), areas[0].lat.toFixed(1));
  // @ts-expect-error: an area has no count
  areas[0].count;

  const controller = new AbortController();
  function* endless() {
    for (;;) yield* rows;
  }
  setTimeout(() => controller.abort('enough'), 100);
  await hotspot.hotAreaAnalysis(endless(), { signal: controller.signal }).catch(console.log);

  const imported = await import('hotspot');
  const errors: unknown[] = [await hotspot.rangeQuery('nowhere.csv', [0, 0, 1, 1]).catch((error) => error)];
  try {
    hotspot.stContains('no rectangle', [0, 0]);
  } catch (error) {
    errors.push(error);
  }
  console.log(errors.map((error) => error instanceof hotspot.HotspotError && error instanceof imported.HotspotError));
}
main();
`;

export const CONSUMERS = {
  'consumer.mts': `import * as hotspot from 'hotspot';${BODY}`,
  'consumer.cts': `import hotspot = require('hotspot');${BODY}`,
};

export const CONSUMER_OUTPUT = '1 2.1 48.1\nenough\n[ true, true ]\n';
