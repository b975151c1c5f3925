// `--rows`: the input's own rows that lie in the findings, as a table.

import type { FindingGround } from '../engine/counters/findings.js';
import type { PointSet } from '../engine/engine.js';
import type { Row, Table } from './table.js';

/** The first column, which says whose row it is. */
interface Owner {
  column: string;
  labelOf?(finding: number): string;
}

/** Findings are numbered from 1 unless they have labels. */
export function rowsTable(points: PointSet, ground: FindingGround, owner?: Owner): Table {
  const { names, rows: found } = points.rowsIn(ground);
  const ownerOf = (finding: number): Row => (owner ? [owner.labelOf?.(finding) ?? finding + 1] : []);
  async function* rows() {
    for await (const some of found) yield some.map(({ finding, fields }) => [...ownerOf(finding), ...fields]);
  }
  const columns = [...(owner ? [owner.column] : []), ...(names ?? [])];
  return { columns, header: names !== undefined, rows: rows() };
}
