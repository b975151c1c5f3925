// Values that a filter or a weight could misread.

import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { library, runWithFlags } from '../../support/built-library.js';
import { read } from '../../support/read.js';
import { fileWith } from '../../support/run.js';

const csvOf = (name, values) => `lon,lat,${name}\n${values.map((value) => `1.5,2.5,${value}\n`).join('')}`;

function parquetOf(name, data, type) {
  const ones = data.map(() => 1.5);
  const columnData = [
    { name: 'lon', data: ones },
    { name: 'lat', data: ones },
    { name, data, type },
  ];
  return Buffer.from(parquetWriteBuffer({ columnData }));
}

async function kept(content, options) {
  const warnings = [];
  const rows = await library.rangeQuery(fileWith(content), [0, 0, 9, 9], {
    ...options,
    onWarning: (text) => warnings.push(text),
  });
  return { count: rows.length, warnings };
}

test.each([
  ['thousands far down the file', csvOf('amount', [...Array(200).fill(600), 3, '"1,250"']), 'amount>=500', 201],
  ['thousands grouped by spaces', csvOf('amount', ['1 250', '12\u00a0000.5', 3]), 'amount>=500', 2],
  ['a decimal comma beside dots', 'lon;lat;mg\n1.5;2.5;0,75\n1.5;2.5;1,250\n1.5;2.5;2,5\n', 'mg<2', 2],
  ['decimals of three digits', csvOf('depth', ['10.5', '2.370', '17.881', '700']), 'depth>=100', 1],
  ['numbers of 32 bits', parquetOf('mag', [4, 4.1, 4.2], 'FLOAT'), 'mag>=4.1', 2],
  ['one number of 32 bits', parquetOf('mag', [4, 4.1, 4.2], 'FLOAT'), 'mag=4.2', 1],
  ['Turkish capitals', csvOf('il', ['İZMİR', 'İzmir', 'izmir', 'Ankara']), 'il=izmir', 3],
  [
    'dates that other columns settle',
    csvOf('opened,closed', ['25/01/2024,02/03/2024', '26/01/2024,03/02/2024']),
    'closed=2024-03-02',
    1,
  ],
])('a filter reads %s', async (_, content, where, count) => {
  expect(await kept(content, { where })).toEqual({ count, warnings: [] });
});

describe.each([
  ['text', csvOf],
  ['Parquet', (name, values) => parquetOf(name, values, 'STRING')],
  ['JSON', (name, values) => JSON.stringify(values.map((value) => ({ lon: 1.5, lat: 2.5, [name]: value })))],
])('in %s, a value that a filter cannot read', (_, contentOf) => {
  test.each([
    [
      'closed',
      [...Array(4).fill('2024-01-25'), '', 'Jan ca.', 'spring'],
      'closed>=2024-01-01',
      /left out 2 of 7 .*\n.*"Jan ca." in closed is not a date/,
    ],
    ['age', ['20', '30', '40', '50', '', '85+', '9'], 'age>=18', /left out 1 of 7 .*\n.*"85\+" in age is not a number/],
  ])('is counted and shown: %s', async (name, values, where, warning) => {
    expect(await kept(contentOf(name, values), { where })).toEqual({
      count: 4,
      warnings: [expect.stringMatching(warning)],
    });
    await expect(kept(contentOf(name, values), { where, strict: true })).rejects.toThrow(`in ${name} is not a`);
  });

  test('is of no account where another filter drops its row', async () => {
    expect(await kept(contentOf('age', ['20', '85+']), { where: ['age>=18', 'age!=85+'] })).toEqual({
      count: 1,
      warnings: [],
    });
  });

  test('does not pass for midnight if it is a date alone', async () => {
    const content = contentOf('date', ['2024-03-01 12:00', '2024-03-02', '2024-03-03 23:00', '2024-03-04 00:00']);
    expect(await kept(content, { hours: '22-6' })).toEqual({
      count: 2,
      warnings: [expect.stringContaining('1 of 4 rows for a missing')],
    });
  });
});

test.each([
  ['lon;lat;price\n1;2;8.500\n1;2;950\n', 1, 8500],
  ['lon,lat,price\n1,2,8.500\n1,2,2\n', 2, 8.5],
  ['lon,lat,price\n1.5,2.5,8.500\n1.5,2.5,950\n', 2, 8.5],
])(
  'a number that can be read in two ways draws a warning that says which was taken: %j',
  async (content, count, taken) => {
    expect(await kept(content, { where: 'price<1000' })).toEqual({
      count,
      warnings: [expect.stringContaining(`"8.500" in price can be read in two ways, and is taken as ${taken}\n`)],
    });
  },
);

test('a case that cannot be read is counted and shown', async () => {
  const lines = Array.from({ length: 60 }, (_, row) => `${10 + (row % 6) / 100},50,${row === 59 ? '85+' : row}`);
  const { warnings } = await runWithFlags(library.riskAnalysis, fileWith(`lon,lat,age\n${lines.join('\n')}\n`), [
    '--cases',
    'age>=50',
  ]);
  expect(warnings).toMatch(/counted as no case 1 row .*\n.*:61: "85\+"/);
});

describe.each([
  [
    ['12.000', '950', '8.500'],
    [12_000, 950, 8500],
  ],
  [
    ['12,5', '950', '8,25'],
    [12.5, 950, 8.25],
  ],
  [
    ['1.234,5', '950', '8.125'],
    [1234.5, 950, 8125],
  ],
  [
    ['1,234.5', '950', '8.125'],
    [1234.5, 950, 8.125],
  ],
  [
    ['1.125', '950', '8.375'],
    [1.125, 950, 8.375],
  ],
])('the numbers %j', (texts, numbers) => {
  const square = (x) => `POLYGON ((${x} 0, ${x + 1} 0, ${x + 1} 1, ${x} 1, ${x} 0))`;
  const zones = fileWith(`name;n;wkt\n${texts.map((text, x) => `z${x};${text};${square(x)}\n`).join('')}`);
  const valuesOf = async (input, options) => {
    const rows = await library.hotSpotAnalysis(input, { weight: 'n', ...options });
    return rows.sort((a, b) => a.lon - b.lon).map(({ value }) => value);
  };

  test('are the same as properties of zones, and as weights beside ids', async () => {
    const ids = fileWith(`name;n\n${texts.map((text, x) => `z${x};${text}\n`).join('')}`);
    expect(await valuesOf(zones)).toEqual(numbers);
    expect(await valuesOf(ids, { zones, zoneId: 'name' })).toEqual(numbers);
  });
});

test('a column that mixes two layouts of dates draws a warning', async () => {
  const { warnings } = await read(fileWith(csvOf('date', ['2007/9/13', '6/23/13', '2003/5/13'])));
  expect(warnings).toEqual([expect.stringContaining('mixes two layouts, as in "2007/9/13" and "6/23/13"')]);
});
