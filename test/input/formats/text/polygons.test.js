import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { countAll, layerAt, refusal } from '../../../support/gis.js';
import { fileWith, printed } from '../../../support/run.js';

const SQUARE = 'POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1))';
const counts = (zones) => printed(['-', 'hotzoneanalysis', fileWith('x,y\n3,3\n1.5,1.5\n'), fileWith(zones)]);

test.each([
  ['under a title', `Wards,\n\nname,the_geom\na,"${SQUARE}"\n`, 'a,1\n'],
  ['unquoted between tabs', `\ufeffgeom\tname\r\n${SQUARE.toLowerCase()}\ta\r\n`, 'a,1\n'],
  ['unquoted and alone', `${SQUARE}\n`, '1,1\n'],
  [
    'beside the corners of rectangles, which come first',
    `xmin,ymin,xmax,ymax,wkt\n0,0,4,4,"${SQUARE}"\n`,
    '"0,0,4,4",2\n',
  ],
])('polygons %s', (_, zones, expected) => {
  expect(counts(zones)).toBe(expected);
});

test('a table of polygons is not taken for points', () => {
  expect(refusal(countAll(fileWith(`name,wkt\na,"${SQUARE}"\n`)))).toContain('holds polygons, not points');
});

test.each([
  ['windows-1251', '\xde\xe3', 'Юг'],
  ['windows-1252', 'L\x92\x8cil', 'L’Œil'],
])('--encoding %s holds for a table that is not UTF-8', async (encoding, bytes, name) => {
  const path = fileWith(Buffer.from(`name,wkt\n${bytes},"${SQUARE}"\n`, 'latin1'));
  expect((await layerAt(path, { encoding })).features[0].properties.name).toBe(name);
});

test.each([
  ['shift_jis', ['さいたま市', 'つくばみらい市', '東京都千代田区']],
  ['windows-1251', ['Центральный район', 'Северный округ', 'Южное поселение']],
  ['windows-1252', ['Süd', 'L’Œil', 'São João']],
])('labels in %s are told without --encoding', async (encoding, names) => {
  const table = `name,wkt\n${names.map((name) => `${name},"${SQUARE}"\n`).join('')}`;
  const { features } = await layerAt(fileWith(iconv.encode(table, encoding)));
  expect(features.map(({ properties }) => properties.name)).toEqual(names);
});

test('a polygon may be megabytes long', () => {
  const side = Array.from({ length: 300_000 }, (_, index) => `${(4 * index) / 300_000} 0`).join(', ');
  expect(counts(`the_geom,name\n"MULTIPOLYGON (((${side}, 4 4, 0 4, 0 0)))",a\n`)).toBe('a,2\n');
});

test('columns of numbers become numbers, but not codes or long ids', async () => {
  const { features } = await layerAt(fileWith(`wkt,people,code,cell\n"${SQUARE}",12.50,007,617733123456789503\n`));
  expect(features[0].properties).toEqual({ people: 12.5, code: '007', cell: '617733123456789503' });
});

test.each([
  ['"POLYGON ((0 0, 4 0, 4 4, 0"', ':3: this row has WKT that is cut off'],
  ['"POLYGON ((0 0, 4 0, 4 4, 0 4))"', ':3: this row has a ring that is not closed'],
  ['POINT (1 2)', ':3: this row is a POINT'],
  ['', ':3: this row has no geometry'],
  ['"POLYGON ((0 0, 4000 0, 4 4, 0 0))"', '4000,0 are not degrees'],
])('%s is refused', async (field, message) => {
  await expect(layerAt(fileWith(`name,wkt\na,"${SQUARE}"\nb,${field}\n`))).rejects.toThrow(message);
});
