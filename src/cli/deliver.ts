// Writes one task's result where the command line says.

import type { Engine } from '../engine/engine.js';
import { csvText } from '../output/csv.js';
import { Comparison } from '../output/expect.js';
import type { ResultFolder } from '../output/folder.js';
import { geoJsonText } from '../output/geojson.js';
import type { Result } from '../tasks/task.js';
import type { PlannedTask } from './plan.js';
import { print } from './stdout.js';
import { mapRemarks, partName, summaryJson } from './summary.js';

export interface Delivery {
  rows: number;
  /** How the result differs from `--expect`. */
  differences?: string;
}

export interface Destination {
  /** Missing for standard output. */
  folder?: ResultFolder;
  /** The text of `--expect`. */
  expectedText?: string;
}

export async function deliver(
  planned: PlannedTask,
  result: Result,
  { folder, expectedText }: Destination,
  engine: Engine['name'],
): Promise<Delivery> {
  let rows = 0;
  async function* countedRows() {
    for await (const batch of result.table.rows) {
      rows += batch.length;
      yield batch;
    }
  }
  const table = { ...result.table, rows: countedRows() };
  const comparison = expectedText === undefined ? undefined : new Comparison(planned.expect ?? '', expectedText, table);
  const formatted = planned.format === 'csv' ? csvText(table) : geoJsonText(table);
  const text = comparison?.watch(formatted) ?? formatted;
  if (folder) {
    await folder.write(partName(planned), text);
  } else {
    for await (const piece of text) await print(piece);
  }
  planned.run.reportLeftOutRows();

  if (planned.map && result.map) {
    const { mapHtml } = await import('../map/html.js');
    const { run, basemap } = planned;
    const page = { ...(await result.map()), ...mapRemarks(planned), basemap, overlay: run.overlay };
    await folder?.write('_map.html', [mapHtml(page)]);
  }
  await folder?.write('_summary.json', [summaryJson(planned.run, engine, rows, result.statistics)]);
  await folder?.finish();
  return { rows, differences: comparison?.differences() };
}
