import { describe, expect, test } from 'vitest';
import { library } from '../support/built-library.js';
import { haversineKm } from '../support/reference.js';
import {
  describeReal,
  expectClose,
  fileWith,
  folderWith,
  hotspot,
  printed,
  real,
  records,
  text,
} from '../support/run.js';
import { csvOf, latticeZones, noise } from '../support/simulations.js';

const { emergingAnalysis, hotAreaAnalysis, hotSpotAnalysis, hotZoneAnalysis } = library;

const SIDE = 6;
const DAYS = 12;
const POINTS = [
  ...noise(1, { perCell: 4, side: SIDE, days: DAYS }),
  ...noise(2, { perCell: 30, side: 2, days: DAYS }).map(([x, y, day]) => [x + 1, y + 1, day]),
];
const PATH = fileWith(csvOf(POINTS));

const idOf = ([x, y]) => 1 + Math.floor(x) + SIDE * Math.floor(y);
const dateOf = (day) => `2024-01-${String(1 + Math.floor(day)).padStart(2, '0')}`;
const LAYER = latticeZones(SIDE, 1, (column, row) => ({
  district: `${'ABCDEF'[column]}ville ${'uvwxyz'[row]}`,
  people: 100 * (1 + column),
  thefts: POINTS.filter((point) => idOf(point) === idOf([column, row])).length,
}));
const zoneFile = (layer) => fileWith(JSON.stringify(layer), 'zones.geojson');
const ZONES = zoneFile(LAYER);

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const columnAndRow = (zone) => [(zone - 1) % SIDE, Math.floor((zone - 1) / SIDE)];
const centreOf = (zone) => columnAndRow(zone).map((index, axis) => [10, 50][axis] + (index + 0.5) / 100);
const offsets = (one, other) => columnAndRow(one).map((index, axis) => Math.abs(index - columnAndRow(other)[axis]));
const isQueen = (one, other) => Math.max(...offsets(one, other)) <= 1;

/** Gi* of every zone at every day, from its definition. */
function scores({ isInBlock = isQueen, reach = 1, divisorOf = () => 1 }) {
  const cells = LAYER.features.flatMap(({ properties: { id } }) =>
    Array.from({ length: DAYS }, (_, t) => {
      const count = POINTS.filter((point) => idOf(point) === id && Math.floor(point[2]) === t).length;
      return { zone: id, t, value: count / divisorOf(id) };
    }),
  );
  const n = cells.length;
  const mean = sum(cells.map(({ value }) => value)) / n;
  const deviation = Math.sqrt(sum(cells.map(({ value }) => (value - mean) ** 2)) / n);
  return cells.map((cell) => {
    const block = cells.filter(({ zone, t }) => isInBlock(cell.zone, zone) && Math.abs(t - cell.t) <= reach);
    const spread = deviation * Math.sqrt((n * block.length - block.length ** 2) / (n - 1));
    return { ...cell, z: (sum(block.map(({ value }) => value)) - mean * block.length) / spread };
  });
}

const byZoneAndStep = (rows) =>
  rows.map((row) => ({ ...row, zone: Number(row.zone) })).sort((a, b) => a.zone - b.zone || a.t - b.t);
const isWithin900m = (one, other) => haversineKm(centreOf(one), centreOf(other)) <= 0.9;

test.each([
  [{}, {}],
  [{ block: 'rook' }, { isInBlock: (one, other) => sum(offsets(one, other)) <= 1 }],
  [{ block: '900m' }, { isInBlock: isWithin900m }],
  [{ blockSteps: 0 }, { reach: 0 }],
  [{ blockSteps: 3 }, { reach: 3 }],
  [{ per: 'People' }, { divisorOf: (zone) => 100 * (1 + columnAndRow(zone)[0]) }],
])('zones are scored by the definition, with %j', async (options, definition) => {
  const rows = await hotSpotAnalysis(PATH, { zones: ZONES, top: 'all', ...options });
  expectClose(byZoneAndStep(rows), scores(definition));
});

test.each([['queen'], ['rook'], ['900m'], [2]])(
  'cells score as the same squares do as zones, with --block %s',
  async (block) => {
    const options = { top: 'all', block, timeStep: 'none' };
    const zones = await hotSpotAnalysis(PATH, { ...options, zones: ZONES });
    const cells = await hotSpotAnalysis(PATH, options);
    const asZones = cells.map(({ x, y, z }) => ({ zone: idOf([x - 1000, y - 5000]), t: 0, z }));
    // A zone at the edge has two that are second nearest.
    const isInner = ({ zone }) => block !== 2 || columnAndRow(zone)[0] % (SIDE - 1) > 0;
    expectClose(byZoneAndStep(zones).filter(isInner), byZoneAndStep(asZones).filter(isInner));
  },
);

test('a row gives the zone, its name and its centroid', async () => {
  const output = printed(['-', 'hotspotanalysis', PATH, '--zones', ZONES, '--time-step', 'none', '--top', 'all']);
  expect(output.split('\n')[0]).toBe('zone,name,t,lon,lat,start,value,z,p,confidence');
  expect(records(output).find(({ zone }) => zone === 8)).toMatchObject({ name: 'Bville v', lon: 10.015, lat: 50.015 });

  const places = await emergingAnalysis(PATH, { zones: ZONES });
  expect(places.map(({ zone }) => zone)).toEqual(LAYER.features.map(({ properties }) => String(properties.id)));
  expect(places[7]).toMatchObject({ name: 'Bville v', pattern: 'persistent hot' });
});

test('a hot area of zones is named after its busiest, and with --per its value is its own rate', async () => {
  const [area] = await hotAreaAnalysis(PATH, { zones: ZONES, classic: true });
  expect(area.near).toMatch(/^[BC]ville [vw]$/);

  const zones = latticeZones(SIDE, 1, () => ({ people: 50 }));
  const [rated] = await hotAreaAnalysis(PATH, { zones, per: 'people', classic: true });
  expect(rated).toMatchObject({ share: area.share, value: expect.closeTo(area.value / (50 * area.places), 9) });
});

test('a point on a shared edge counts in both zones', async () => {
  const points = [
    { lon: 10.01, lat: 50.005 },
    { lon: 10.005, lat: 50.005 },
  ];
  const rows = await hotSpotAnalysis(points, { zones: ZONES, top: 'all' });
  expect(
    byZoneAndStep(rows)
      .slice(0, 3)
      .map(({ value }) => value),
  ).toEqual([2, 1, 0]);
});

test('a layer of polygons is its own zones', async () => {
  const options = { top: 'all', per: 'people' };
  const ofPoints = await hotSpotAnalysis(PATH, { ...options, zones: ZONES, timeStep: 'none' });
  expect(await hotSpotAnalysis(ZONES, { ...options, weight: 'thefts' })).toEqual(ofPoints);
  expect(hotspot(['-', 'hotspotanalysis', ZONES]).stderr).toMatch(/takes --weight.*\n.*id, people, thefts/);
});

test('--where picks among the polygons of a layer, and what cannot apply is refused', async () => {
  const options = { weight: 'thefts', top: 'all', zoneKey: 'id' };
  const western = { ...LAYER, features: LAYER.features.filter(({ properties }) => properties.people <= 300) };
  expect(await hotSpotAnalysis(ZONES, { ...options, where: 'people<=300' })).toEqual(
    await hotSpotAnalysis(western, options),
  );
  await expect(hotSpotAnalysis(ZONES, { ...options, where: 'people=7' })).rejects.toThrow(
    /keeps no polygon\n.*"100" \(6\)/,
  );
  await expect(hotSpotAnalysis(ZONES, { ...options, hours: '1-3' })).rejects.toThrow('no time');
  await expect(hotSpotAnalysis(ZONES, { ...options, bounds: [10, 50, 11, 51] })).rejects.toThrow(
    '--bounds is for points',
  );
});

test('options that mean nothing to a layer of polygons are warned of, and change nothing', async () => {
  const run = async (options, task = hotSpotAnalysis) => {
    const warnings = [];
    const rows = await task(ZONES, { weight: 'thefts', ...options, onWarning: (warning) => warnings.push(warning) });
    return { rows, warnings };
  };
  const { rows, warnings } = await run({});
  expect(warnings).toEqual([]);
  expect((await run({}, hotAreaAnalysis)).warnings).toEqual([]);
  expect((await run({ timeStep: 'none', auto: false, block: 'rook' })).warnings).toEqual([]);
  for (const [options, flags] of [
    [{ cellSize: 0.01 }, '--cell-size has'],
    [{ cellSize: '1km', timeStep: '1w', blockSteps: 2 }, '--cell-size, --time-step, --block-steps have'],
    [{ auto: true, strict: true }, '--auto, --strict have'],
    [{ crs: 3857 }, '--crs has'],
    [{ pointOrder: 'lat,lon', zoneId: 'id' }, '--zone-id, --point-order have'],
    [{ time: 'id', timeFormat: 'yyyy', delimiter: ';' }, '--time, --time-format, --delimiter have'],
  ]) {
    expect(await run(options)).toEqual({ rows, warnings: [expect.stringMatching(`^${flags} no effect`)] });
  }
});

test('zones are called zones, and cells only where they have steps', async () => {
  const notesOf = async (input, options) => {
    const notes = [];
    await hotSpotAnalysis(input, { ...options, onNote: (note) => notes.push(note) });
    return notes.join('\n');
  };
  expect(await notesOf(ZONES, { weight: 'thefts' })).toContain('of 36 zones are hot or cold');
  expect(await notesOf(PATH, { zones: ZONES, timeStep: 'none' })).toContain('of 36 zones are hot or cold');
  expect(await notesOf(PATH, { zones: ZONES })).toContain('of 432 cells are hot or cold');

  const alike = (side) => latticeZones(side, 1, () => ({ people: 7 }));
  await expect(notesOf(alike(1), { weight: 'people' })).rejects.toThrow('only one zone');
  await expect(notesOf(alike(2), { weight: 'people' })).rejects.toThrow(/every zone has the same value, 7[^\n]*$/);
});

test('a number with a unit is refused, not left out', async () => {
  const zones = latticeZones(SIDE, 1, (column) => ({ people: column === 5 ? '1,000 people' : '900' }));
  await expect(hotSpotAnalysis(PATH, { zones, per: 'people' })).rejects.toThrow(
    '"1,000 people" for "people", which is not a number',
  );
});

test('a property that is called a name is one, even if it reads like a code', async () => {
  const zones = latticeZones(SIDE, 1, (column, row) => ({ name: `W${column}${row}` }));
  expect((await hotAreaAnalysis(PATH, { zones }))[0].near).toMatch(/^W[12][12]$/);
});

test('islands, and zones without a population, are named', () => {
  const isKept = ({ properties: { id } }) => id === 36 || !isQueen(36, id);
  const features = structuredClone(LAYER.features.filter(isKept));
  features[0].properties.people = 0;
  features[1].properties.people = null;
  const zones = zoneFile({ ...LAYER, features });
  const { stdout, stderr } = hotspot([
    '-',
    'hotspotanalysis',
    PATH,
    '--zones',
    zones,
    '--zone-key',
    'id',
    '--per',
    'people',
    '--top',
    'all',
  ]);
  expect(stderr).toContain('left out 2 zones without "people": Aville u (1), Bville u (2)');
  const inZones = features.slice(2).map(({ properties }) => properties.thefts);
  expect(stderr).toContain(`left out ${POINTS.length - sum(inZones)} rows outside the zones that have "people"`);
  expect(stderr).toMatch(/1 zone without a neighbour.*Fville z \(36\)/);
  expect(new Set(records(stdout).map(({ zone }) => zone)).size).toBe(features.length - 2);
});

describe('rows that give ids', () => {
  const SPELLINGS = [(id) => id, (id) => `00${id}`, (id) => `${id}.0`, (id) => `" ${id}"`];
  const rows = POINTS.map((point, row) => `${dateOf(point[2])},1,${SPELLINGS[row % 4](idOf(point))}\n`);
  const IDS = fileWith(
    `date,DOLocationID,PULocationID\n${rows.join('')}2024-01-01,1,99\n2024-01-01,1,099\n2024-01-01,1,X\n`,
  );
  const keyed = LAYER.features.map((feature) => {
    const { id, district } = feature.properties;
    return { ...feature, properties: { LocationID: id, district } };
  });
  const KEYED = zoneFile({ ...LAYER, features: keyed });

  test.each([[{}], [{ auto: true }], [{ timeStep: 'none' }]])(
    'score as their positions do, with %j',
    async (options) => {
      const all = { ...options, zones: KEYED, top: 'all' };
      expect(await hotSpotAnalysis(IDS, all)).toEqual(await hotSpotAnalysis(PATH, all));
    },
  );

  test.each([[{}], [{ from: '2024-01-02', to: '2024-01-12' }], [{ auto: true }]])(
    'make the areas of their positions, with %j',
    async (options) => {
      const areas = await hotAreaAnalysis(IDS, { ...options, zones: KEYED });
      expect(areas).toEqual(await hotAreaAnalysis(PATH, { ...options, zones: KEYED, timeStep: '1d' }));
      expect(areas).not.toEqual([]);
    },
  );

  test('are counted by pick-up, with a note on the ids of no zone and on the names that there are', () => {
    const { stdout, stderr } = hotspot(['-', 'hotzoneanalysis', IDS, KEYED]);
    expect(stdout).toBe(printed(['-', 'hotzoneanalysis', PATH, KEYED]));
    expect(stderr).toContain('left out 3 rows in no zone, most often with the id 99 (2), X (1)');
    expect(stderr).toContain('--zone-name can take district');
  });

  test('are shown as such by --dry-run', () => {
    const shown = printed(['-', 'hotzoneanalysis', IDS, KEYED, '--dry-run']);
    expect(shown).toContain(`first zone ids:\n    ${idOf(POINTS[0])}\n    ${idOf(POINTS[1])}\n`);
  });

  test('take another column, key and label', async () => {
    const options = { zoneId: 'DOLocationID', zoneKey: 'id', zoneName: 'district' };
    expect(await hotZoneAnalysis(IDS, ZONES, options)).toEqual([{ zone: 'Aville u', count: POINTS.length + 3 }]);
  });

  test('find their key by its values, unless those are small numbers', async () => {
    const named = fileWith('ward,n\nBville u,1\nBville u,2\nAville v,3\n');
    expect(await hotZoneAnalysis(named, ZONES, { zoneId: 'ward' })).toEqual([
      { zone: 'Aville v', count: 1 },
      { zone: 'Bville u', count: 2 },
    ]);
    await expect(hotZoneAnalysis(fileWith('ward,n\n1,1\n2,2\n'), ZONES, { zoneId: 'ward' })).rejects.toThrow(
      '--zone-key',
    );
  });

  test('make one zone of the features that share a key', async () => {
    const features = structuredClone(keyed.slice(0, 3));
    features[2].properties.LocationID = '001';
    const counts = await hotZoneAnalysis(IDS, { ...LAYER, features }, { includeEmpty: true });
    expect(counts).toEqual([1, 2].map((id) => ({ zone: `${id}`, count: LAYER.features[id - 1].properties.thefts })));
  });

  test.each([
    [['hotcellanalysis', IDS], 'hotspot out hotzoneanalysis green_tripdata_2022-03.parquet taxi_zones.zip'],
    [['hotzoneanalysis', IDS, KEYED, '--zone-id', 'PULocationID', '--zone-key', 'district'], 'no id in'],
    [['hotzoneanalysis', IDS, KEYED, '--zone-key', 'LocationId2'], 'Did you mean "LocationID"?'],
    [['hotspotanalysis', fileWith('lon,lat\n1,1\n2,2\n'), '--zones', KEYED], 'lies in a zone of'],
    [['hotspotanalysis', PATH, '--zones', KEYED, '--block', '500'], 'For metres, write --block 500m'],
  ])('%# is refused with its cause', (args, message) => {
    const { status, stderr } = hotspot(['-', ...args]);
    expect(stderr).toContain(message);
    expect(status).toBe(1);
  });
});

describeReal('zones', () => {
  const GREEN = real('portals/tlc_green_2022-03.parquet');
  const TAXI_ZONES = real('portals/taxi_zones.zip');
  const expected = (name) => text(real(`expected/${name}`));
  const inOrderOf = (rows, found) =>
    rows.map(({ zone, t }) => found.find((row) => row.zone === String(zone) && row.t === t));
  const withoutZone = (rows) => rows.map(({ zone, ...figures }) => figures);

  test('the green taxis of a month are counted', () => {
    expect(printed(['-', 'hotzoneanalysis', GREEN, TAXI_ZONES])).toBe(expected('hotzone-green-2022-03.csv'));
  });

  test('and scored, with the islands named', async () => {
    const warnings = [];
    const period = { from: '2022-03-01', to: '2022-03-29', timeStep: '4d' };
    const onWarning = (warning) => warnings.push(warning);
    const found = await hotSpotAnalysis(GREEN, { zones: TAXI_ZONES, ...period, top: 'all', onWarning });
    const rows = records(expected('hotspot-green-2022-03.csv'));
    expect(found.length).toBe(rows.length);
    expectClose(inOrderOf(rows, found), withoutZone(rows));
    expect(warnings).toEqual([expect.stringMatching(/4 zones .*Newark Airport.*City Island.*Roosevelt Island/)]);
  });

  test("Guerry's departments are scored as they are", async () => {
    const options = { weight: 'Crm_prp', zoneName: 'Dprtmnt', top: 'all', classic: true };
    const found = await hotSpotAnalysis(real('statistics/guerry.geojson'), options);
    const rows = records(expected('hotspot-guerry-classic.csv'));
    expect(found.length).toBe(rows.length);
    expectClose(inOrderOf(rows, found), withoutZone(rows));
  });

  test("a feature's position does not pass for another's id", () => {
    const counts = printed(['-', 'hotzoneanalysis', real('cases/p.csv'), real('cases/poslabel.geojson')]);
    expect(counts).toBe('2,3\nfeature 2,1\n');
  });
});

test('a folder of polygon tables is scored, whatever columns its later files have', () => {
  const square = (x) => `"POLYGON ((${x} 0, ${x + 1} 0, ${x + 1} 1, ${x} 1, ${x} 0))"`;
  const folder = folderWith({
    'a.csv': `name,v,wkt\na,1,${square(0)}\nb,5,${square(1)}\n`,
    'b.csv': `name,v,lon,lat,date,wkt\nc,9,2.5,0.5,2024-01-01,${square(2)}\n`,
  });
  const rows = records(printed(['-', 'hotspotanalysis', folder, '--weight', 'v']));
  expect(Object.fromEntries(rows.map(({ zone, value }) => [zone, value]))).toEqual({ a: 1, b: 5, c: 9 });
});
