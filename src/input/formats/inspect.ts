// Looks at local sources and says how to read them.

import { isUtf8 } from 'node:buffer';
import { DAY } from '../../analysis/calendar.js';
import type { InputOptions, Needs, PointFile } from '../columns/columns.js';
import { type OrderEvidence, settleDateOrders } from '../columns/date-order.js';
import type { Findings } from '../columns/find-columns.js';
import { evidentOrder } from '../columns/values/time.js';
import { located } from '../rows/batch.js';
import { readHead } from '../sources/bytes.js';
import type { Source } from '../sources/sources.js';
import { readPart, wholeFile } from './parts.js';
import { sniff } from './text/content.js';
import { findTextLayout, type Look } from './text/find-layout.js';
import { LF } from './text/records.js';

/** A file as the user is told about it. */
export interface FileReport extends Findings {
  name: string;
  /** Such as `gzip, UTF-8, delimiter ";"`. */
  format: string;
}

export type Inspected = FileReport & { file: PointFile };

/** Sources without rows are left out. */
export async function inspect(sources: Source[], options: InputOptions, needs: Needs): Promise<Inspected[]> {
  const files: Inspected[] = [];
  for (const source of sources) {
    const inspected = await inspectOne(source, options, needs);
    if (inspected) files.push(inspected);
  }
  await settleDateOrders(files, ({ file }) => searchForOrder(file));
  return files;
}

async function inspectOne(source: Source, options: InputOptions, needs: Needs): Promise<Inspected | undefined> {
  const { name } = source;
  const wrapping = await sniff(source, options.encoding);
  if (wrapping === 'parquet') return (await import('./parquet/inspect.js')).inspectParquet(source, options, needs);

  let encoding = wrapping.encoding;
  const fetchHead = async ({ bytes }: Look) => {
    const head = await readHead(source, wrapping, bytes);
    encoding ??= isUtf8(head.bytes.subarray(0, head.bytes.lastIndexOf(LF) + 1)) ? 'utf-8' : 'windows-1252';
    return head;
  };
  const layout = await findTextLayout(name, fetchHead, options, needs);
  if (!layout) return undefined;
  const { dialect, sample, ...findings } = layout;
  const format = `${wrapping.gzip ? 'gzip, ' : ''}${encoding} text, delimiter ${JSON.stringify(dialect.delimiter)}`;
  return { ...findings, name, format, file: { format: 'text', source, wrapping, dialect, columns: findings.columns } };
}

/** While the order is unsettled, dates that would settle it come out as faults, and the others month first. */
async function searchForOrder(file: PointFile): Promise<OrderEvidence> {
  const part = wholeFile(file);
  let matters = false;
  try {
    for await (const { count, time, faults } of readPart(part)) {
      for (const fault of faults.values()) {
        const order = evidentOrder(fault.time?.text ?? '');
        if (order) return order;
      }
      for (let row = 0; row < count && !matters; row++) {
        const date = new Date(Math.floor(time[row] / DAY) * DAY * 1000);
        matters = !Number.isNaN(time[row]) && date.getUTCDate() !== date.getUTCMonth() + 1;
      }
    }
  } catch (error) {
    throw located(error, file.source.name, part.firstLine);
  }
  return matters ? 'none' : 'no matter';
}
