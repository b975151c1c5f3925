import { rowObject, type Table } from './table.js';

export async function* geoJsonText({ columns, rows, geometry }: Table): AsyncGenerator<string> {
  let index = 0;
  yield '{"type":"FeatureCollection","features":[';
  for await (const batch of rows) {
    let text = '';
    for (const row of batch) {
      const properties = rowObject(columns, row);
      const feature = { type: 'Feature', properties, geometry: geometry?.(row, index) ?? null };
      text += `${index === 0 ? '' : ','}\n${JSON.stringify(feature)}`;
      index++;
    }
    yield text;
  }
  yield '\n]}\n';
}
