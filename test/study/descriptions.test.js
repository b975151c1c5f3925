// Address, kind and peak, the warnings about artefacts, and names.

import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../resources/synthetic.js';
import { distinctNames, nameOf } from '../../src/study/names.ts';
import { library } from '../support/built-library.js';
import { fileWith, hotspot, shell } from '../support/run.js';

const { hotAreaAnalysis, hotSiteAnalysis, outbreakAnalysis } = library;

const repeated = (count, rowOf) => Array.from({ length: count }, (_, index) => rowOf(index));
const clock = (hour, minute) => `${String(hour).padStart(2, '0')}:${String(minute % 60).padStart(2, '0')}`;

/** Rows all over a town, at all hours of January. */
function background(count, fieldsOf = () => ({})) {
  const random = seededRandom(1);
  return repeated(count, (index) => ({
    id: `A${index}`,
    lon: Number((10 + 0.1 * random()).toFixed(5)),
    lat: Number((50 + 0.1 * random()).toFixed(5)),
    time: new Date(Date.parse('2024-01-01') + random() * 31 * 86_400_000).toISOString().slice(0, 16),
    ...fieldsOf(index),
  }));
}

/** Rows within some metres of one corner. */
const corner = (count, fieldsOf) =>
  repeated(count, (index) => ({
    id: `B${index}`,
    lon: 10.05 + index / 1e6,
    lat: 50.05,
    time: `2024-01-${10 + (index % 20)}T${clock([22, 23, 0, 1, 12][index % 5], index)}`,
    ...fieldsOf(index),
  }));

async function firstSite(ofCorner, ofOthers, options) {
  const [site] = await hotSiteAnalysis([...background(300, ofOthers), ...corner(30, ofCorner)], {
    radius: '100m',
    ...options,
  });
  return site;
}

describe('columns are found', () => {
  test.each([
    ['Block', 'Primary Type'],
    ['incident_address', 'OFNS_DESC'],
    ['Straße', 'Unfallart'],
    ['dirección', 'tipo_de_delito'],
    ['logradouro', 'natureza'],
    ['RUE_ACCDN', 'Modalidad'],
    ['Neighbourhood', 'category'],
    ['Location', 'Crime type'],
    ['発生場所', '事故類型'],
    ['주소', '사고유형'],
    ['адрес', 'вид'],
  ])('as %s and %s', async (address, kind) => {
    const decoys = {
      location_type: 'Apartment',
      payment_type: 'Cash',
      road_class: 'Minor',
      email_address: 'someone',
      ROAD_DEFECT: 'Ruts',
      junction_detail: 'Roundabout',
      'Report Type': 'Initial',
    };
    const site = await firstSite(
      (index) => ({
        ...decoys,
        [address]: index < 20 ? 'High Street' : 'Mill Lane',
        [kind]: index < 16 ? 'theft' : 'arson',
      }),
      (index) => ({ ...decoys, [address]: `Road ${index % 40}`, [kind]: 'arson' }),
    );
    expect(site).toMatchObject({ address: 'High Street', kind: 'theft', peak: '22-02' });
  });

  test('not where they hold codes, flags, positions or kinds of place', async () => {
    const fields = (index) => ({
      district: 7,
      type: 'G',
      intersection: 'Yes',
      place: `(50.1, 10.${index})`,
      location: index % 2 ? 'Indoors' : 'Outdoors',
    });
    expect(await firstSite(fields, fields)).toMatchObject({ address: '', kind: '' });
    expect(await firstSite(fields, fields, { address: 'district', kind: 'type' })).toMatchObject({
      address: '7',
      kind: 'G',
    });
  });
});

test('two roads are one junction in either order, and a road stands in where no junction is common', async () => {
  const others = () => ({ street1: 'Far Road', street2: 'Other Road' });
  const pairs = [
    ['Main St', 'Oak Av'],
    ['Oak Av', 'Main St'],
    ['Main St', 'Oak Av'],
    ['Elm St', ''],
    ['Elm St', ''],
  ];
  const junction = await firstSite((index) => ({ street1: pairs[index % 5][0], street2: pairs[index % 5][1] }), others);
  expect(junction.address).toBe('Main St & Oak Av');
  const road = await firstSite((index) => ({ street1: 'Main St', street2: `Lane ${index}` }), others);
  expect(road.address).toBe('Main St');
});

test('a value that two rows have is not shown, nor one that says nothing', async () => {
  const fields = (index) => ({ address: index < 10 ? 'Unknown' : `${index >> 1} High Street` });
  expect((await firstSite(fields, fields)).address).toBe('');
});

test('a column that is empty in the first rows is taken by its name', async () => {
  const rows = [
    ...background(3000, () => ({ address: '', type: '' })),
    ...corner(30, () => ({ address: 'Mill Lane', type: 'arson' })),
  ];
  const path = fileWith([Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
  expect((await hotSiteAnalysis(path))[0]).toMatchObject({ address: 'Mill Lane', kind: 'arson' });
});

test('no hours are told as the busiest where the data has no others', () => {
  const lines = corner(200, (index) => ({ time: `2024-01-10T${clock(0, index)}` })).map((row) => Object.values(row));
  const { stderr } = hotspot(['-', 'hotsiteanalysis', fileWith(`id,lon,lat,time\n${lines.join('\n')}`)]);
  expect(stderr).toMatch(/1\. .*: \d+ points\n/);
});

test('dates alone have no peak', async () => {
  const dated = (index) => ({ time: `2024-01-${10 + (index % 20)}T05:00:00Z` });
  expect((await firstSite(dated, dated)).peak).toBe('');
});

test('areas and outbreaks have the columns only with --describe, and an outbreak goes by its own days', async () => {
  const rows = [
    ...background(2000, () => ({ address: 'Far Road', type: 'other' })),
    ...corner(60, (index) => ({ address: 'High Street', type: 'theft', time: `2024-01-${10 + (index % 20)}T12:30` })),
    ...corner(40, (index) => ({ address: 'Mill Lane', type: 'arson', time: `2024-01-05T${clock(3, index)}` })),
  ];
  const [area] = await hotAreaAnalysis(rows, { describe: true, cellSize: '300m' });
  expect(area).toMatchObject({ address: 'High Street', kind: 'theft', peak: expect.stringMatching(/^(09|1[0-2])-/) });
  const [outbreak] = await outbreakAnalysis(rows, { describe: true, cellSize: '1km', shuffles: 99 });
  expect(outbreak).toMatchObject({ address: 'Mill Lane', kind: 'arson', peak: '03-07' });

  const notes = [];
  const [plain] = await outbreakAnalysis(rows, { cellSize: '1km', shuffles: 99, onNote: (note) => notes.push(note) });
  expect(Object.keys(plain).at(-1)).toBe('p');
  expect(notes.join('\n')).toMatch(/address from address, kind from type\n.*\n1\. .*mostly arson, most often 03-07/);
});

describe('artefacts', () => {
  const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');
  const run = (rows, ...options) => hotspot(['-q', '-', 'hotsiteanalysis', fileWith(csv(rows)), ...options]);
  const atOnePosition = (count, lon) => corner(count, () => ({ lon }));

  test('a stand-in is named, and the filter that is given leaves it out', () => {
    const path = fileWith(csv([...background(500), ...atOnePosition(60, '10.05000')]));
    const { stderr } = hotspot(['-q', '-', 'hotsiteanalysis', path]);
    expect(stderr).toContain('site 1 is mostly one position: 60 rows are at 10.05,50.05');
    const [, filter] = /add (--where .*)/.exec(stderr);
    const filtered = shell(`hotspot - hotsiteanalysis ${path} ${filter}`).stderr;
    expect(filtered).toContain('(60 filtered out)');
    expect(filtered).not.toContain('one position');
  });

  test('a busy address among others is none', () => {
    const rows = [...background(500), ...atOnePosition(60, 10.05), ...atOnePosition(20, 10.07)];
    expect(run(rows).stderr).not.toContain('mostly');
  });

  test('rows that agree on their address are believed sooner than rows that do not', () => {
    const others = background(500, (index) => ({ address: `${index} Far Road` }));
    const at = (count, lon, addressOf) => corner(count, (index) => ({ lon, address: addressOf(index) }));
    expect(run([...others, ...at(40, 10.05, () => 'The Mall')]).stderr).not.toContain('mostly');
    const twoStandIns = [10.05, 10.07].flatMap((lon) => at(40, lon, (index) => `${index} Some Street`));
    expect(run([...others, ...twoStandIns]).stderr).toMatch(/site 1 is mostly one position.*site 2 is mostly one/s);
  });

  test('copies of one row are named, unless rows could be alike without being copies', () => {
    const [row] = corner(1, () => ({}));
    const rows = [...background(500), ...Array(13).fill(row)];
    expect(run(rows).stderr).toContain('site 1 is mostly 13 copies of one row');
    const bare = rows.map(({ lon, lat, time }) => ({ lon, lat, date: time.slice(0, 10) }));
    expect(run(bare).stderr).not.toContain('copies');
  });
});

describe('names', () => {
  test.each([
    ['a district for a block', [-87.6278, 41.8835], 0.1, 'Chicago Loop'],
    ['the city for a city', [-93.5, 41.6], 30, 'Des Moines'],
    ['a large town for a region', [-4, 40], 200, 'Madrid'],
    ['a district of the city, and not the suburb beside it', [-122.4822, 37.7197], 0.8, 'Parkside'],
    ['the suburb for its own middle', [-122.4619, 37.7058], 0.8, 'Daly City'],
    ['no stray digit', [-103.41, 20.72], 0.1, expect.not.stringMatching(/\d/)],
    ['nothing at sea', [-30, 30], 1, ''],
  ])('%s', (_, centre, radiusKm, name) => {
    expect(nameOf({ centre, radiusKm })).toEqual(name);
  });

  test('are told apart by the way from the town, and zones by their labels', () => {
    const near = ([east, north]) => ({ centre: [-51.23 + east, -30.0328 + north], radiusKm: 0.1 });
    const names = distinctNames(
      [
        [0, 0],
        [0.03, 0.025],
        [0.031, 0.026],
        [0.005, 0],
      ].map(near),
    );
    expect(names).toEqual([
      'Porto Alegre',
      'Porto Alegre, 4 km NE',
      'Porto Alegre, 4.2 km NE',
      'Porto Alegre, 500 m E',
    ]);
    const zones = ['7', '9'].map((label) => ({ ...near([0, 0]), zone: { label, name: 'Castle' } }));
    expect(distinctNames(zones)).toEqual(['Castle', 'Castle (9)']);
  });
});
