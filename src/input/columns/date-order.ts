// Settles whether `3/4/2015` is in March or April, for files whose first rows do not tell.

import { failure } from '../../base/errors.js';
import { quoted } from '../../base/phrases.js';
import { columnLabel } from './columns.js';
import type { Findings } from './find-columns.js';
import { type DateOrder, splitDate } from './values/time.js';

/** What a search of a whole file found: an order, or that every date is like 1/1, or that it would matter. */
export type OrderEvidence = 'month first' | 'day first' | 'no matter' | 'none';

/**
 * A file is settled by its own dates, else by those of the files beside it that have the same columns (a folder of
 * daily files), else by its other columns, else by custom: AM and PM go with the month first, and dots with the day first.
 */
export async function settleDateOrders<File extends Findings & { name: string }>(
  files: File[],
  search: (file: File) => Promise<OrderEvidence>,
): Promise<void> {
  const unsettled: [File, OrderEvidence][] = [];
  for (const file of files.filter((each) => orderOf(each) === 'unsettled')) {
    const evidence = await search(file);
    if (evidence === 'no matter' || evidence === 'none') unsettled.push([file, evidence]);
    else setOrder(file, evidence);
  }

  const settled = files.filter((file) => orderOf(file)?.endsWith('first'));
  for (const [file, evidence] of unsettled) {
    const order = orderOfSiblings(file, settled) ?? file.usualOrder ?? customaryOrder(file.timeExample ?? '');
    if (!order && evidence === 'none') throw ambiguous(file);
    setOrder(file, order ?? 'month first');
  }
}

/** The file as if a filter's dates were its time, so that their order can be settled. Nothing for other filters. */
export function withFilterAsTime<File extends Findings>(file: File, index: number): File | undefined {
  const filter = file.columns.filters?.[index];
  if (filter?.kind !== 'date') return undefined;
  return { ...file, columns: { ...file.columns, time: filter.time }, timeExample: filter.example };
}

function orderOf({ columns }: Pick<Findings, 'columns'>): DateOrder | undefined {
  return columns.time?.style.kind === 'text' ? columns.time.style.order : undefined;
}

function setOrder({ columns }: Findings, order: DateOrder): void {
  if (columns.time) columns.time.style = { kind: 'text', order };
}

/** The order of the settled files that have the same columns, if they agree. */
function orderOfSiblings(file: Findings, settled: Findings[]): DateOrder | undefined {
  const siblings = settled.filter((other) => other.columns.names?.join() === file.columns.names?.join());
  const orders = [...new Set(siblings.map(orderOf))];
  return orders.length === 1 ? orders[0] : undefined;
}

function customaryOrder(example: string): DateOrder | undefined {
  if (/^\d+\.\d+\./.test(example)) return 'day first';
  return splitDate(example)?.half ? 'month first' : undefined;
}

function ambiguous({ name, columns, timeExample = '' }: Findings & { name: string }) {
  const [, mark = '/', year = ''] = /([-/.])(\d+)(?:\s|T|$)/.exec(timeExample) ?? [];
  const yearPattern = year.length === 2 ? 'yy' : 'yyyy';
  const colons = timeExample.split(':').length - 1;
  const clockPattern = ['', ' H:mm', ' H:mm:ss'][colons] ?? '';
  const pattern = (first: string, second: string) => `'${first}${mark}${second}${mark}${yearPattern}${clockPattern}'`;
  const label = columnLabel(columns.names, columns.time?.column ?? 0);
  return failure(
    `${name}: day and month are ambiguous in ${label}: ${quoted(timeExample)} can be read both ways, and no other date settles it`,
    `Say which: --time-format ${pattern('M', 'd')} or --time-format ${pattern('d', 'M')}.`,
  );
}
