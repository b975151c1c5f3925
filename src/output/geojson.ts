import { rowObject, type Table } from './table.js';

export async function* geoJsonText({ columns, rows, geometry }: Table): AsyncGenerator<string> {
  let separator = '';
  yield '{"type":"FeatureCollection","features":[';
  for await (const batch of rows) {
    let text = '';
    for (const row of batch) {
      const feature = { type: 'Feature', properties: rowObject(columns, row), geometry: geometry?.(row) ?? null };
      text += `${separator}\n${JSON.stringify(feature)}`;
      separator = ',';
    }
    yield text;
  }
  yield '\n]}\n';
}
