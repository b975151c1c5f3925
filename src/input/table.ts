// A small table of any format, whole and as text.

import { failure } from '../base/errors.js';
import type { InputOptions, Needs } from './columns/columns.js';
import { Sample } from './columns/sample.js';
import { inspect } from './inspect.js';
import { pointSources } from './members.js';
import { readPart, wholeFile } from './parts.js';
import { LineError, withFileAndLine } from './rows/batch.js';
import { Pipe } from './sources/pipe.js';
import { type Sources, shownPath } from './sources/sources.js';

/** A reader needs some column to take for the position. As an id, any will do. */
const ANY_COLUMN: InputOptions = { zoneId: '_c0' };
const NEEDS: Needs = { time: 'no', position: 'any', zoneProperties: [] };

/** `lines` has each row's line in the file. */
export async function readTable(
  sources: Sources,
  path: string,
  given: InputOptions,
): Promise<{ table: Sample; lines: number[] }> {
  const options = { ...ANY_COLUMN, layer: given.layer };
  const listed = await pointSources(sources, path, options, NEEDS);
  if (listed.length > 1) throw failure(`${shownPath(path)} is several files`, 'Give one table.');
  for (const source of listed) if (source instanceof Pipe) source.hold();
  const [inspected] = await inspect(listed, options, NEEDS);
  if (!inspected) throw failure(`${shownPath(path)} has no rows`);

  const { name, file, width, columns } = inspected;
  const rows: string[][] = [];
  const lines: number[] = [];
  try {
    for await (const { count, faults, fieldsOf, lineOf } of readPart(wholeFile(file))) {
      for (let row = 0; row < count; row++) {
        const fault = faults.get(row)?.position;
        if (fault?.kind === 'no row') continue;
        if (fault?.kind === 'unreadable') throw new LineError(lineOf(row), fault.reason, 'Mend the row, or remove it.');
        const fieldAt = fieldsOf(row);
        rows.push(Array.from({ length: width }, (_, column) => fieldAt(column) ?? ''));
        lines.push(file.firstLine + lineOf(row));
      }
    }
  } catch (error) {
    throw withFileAndLine(error, name, file.firstLine);
  }
  return { table: new Sample(name, columns.names, width, rows), lines };
}
