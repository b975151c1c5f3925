import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { addLayer, countAll, describeGdal, layerAt, refusal, written } from '../../../support/gis.js';
import { fileWith, printed } from '../../../support/run.js';

const points = (count) => `WKT,a\n${'POINT (1 2),1\n'.repeat(count)}`;
const zone = (name) => `WKT,name,cell\n"POLYGON ((0 0,0 9,9 9,0 0))",${name},617733123456789503\n`;

function withLayers(layers) {
  const [[name, csv], ...others] = Object.entries(layers);
  const path = written('a.gpkg', csv, '-nln', name);
  for (const [other, content] of others) addLayer(path, content, '-update', '-nln', other);
  return path;
}

describeGdal('a GeoPackage', () => {
  test('of several point layers lists them, and --layer picks one', () => {
    const path = withLayers({ thefts: points(2), 'car fires': points(3), wards: zone('a') });
    expect(refusal(countAll(path))).toContain('has several layers: "thefts", "car fires"');
    expect(printed(countAll(path, '--layer', 'Car Fires'))).toBe('rangequery\n3\n');
    expect(refusal(countAll(path, '--layer', 'theft'))).toContain('--layer "theft" is not one of its layers');
    expect(readdirSync(dirname(path))).toEqual(['a.gpkg']);
  });

  test('may give both the points and the zones', () => {
    const path = withLayers({ wards: zone('north'), thefts: points(2) });
    expect(printed(['-', 'hotzoneanalysis', path, path])).toBe('north,2\n');
  });

  test('of one layer ignores --layer', () => {
    const zones = withLayers({ wards: zone('ward'), beats: zone('beat') });
    expect(printed(['-', 'hotzoneanalysis', withLayers({ a: points(2) }), zones, '--layer', 'beats'])).toBe('beat,2\n');
  });

  test('keeps the event loop busy while SQLite compiles, as Node can deadlock on an empty one', () => {
    // This timer fires only if something else holds the loop.
    const slowCompiler = `
      const { instantiate } = WebAssembly;
      WebAssembly.instantiate = (...args) =>
        new Promise((resolve) => setTimeout(resolve, 500).unref()).then(() => instantiate(...args));`;
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(fileWith(slowCompiler, 'preload.cjs'))}` };
    expect(printed(countAll(written('a.gpkg', points(2))), { env })).toBe('rangequery\n2\n');
  });

  test('keeps the digits of a long id', async () => {
    const { features } = await layerAt(written('a.gpkg', zone('a')));
    expect(features[0].properties).toEqual({ fid: 1, name: 'a', cell: '617733123456789503' });
  });

  test.each([
    ['cut off', (path) => truncateSync(path, 9000), 'cut off or damaged'],
    ['too large', (path) => truncateSync(path, 2 ** 30 + 1), 'is over 1 GiB'],
    ['being edited', (path) => writeFileSync(`${path}-wal`, 'changes'), 'changes that are still in'],
  ])('that is %s is refused', (_, spoil, message) => {
    const path = written('a.gpkg', points(2));
    spoil(path);
    expect(refusal(countAll(path))).toContain(message);
  });

  test('in metres has to state its system', () => {
    const path = written('a.gpkg', 'WKT,a\nPOINT (500000 4000000),1\n');
    expect(refusal(countAll(path))).toContain('states no coordinate system');
  });
});
