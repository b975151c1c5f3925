// Has Spark search a whole file for whether its dates have the month or the day first.

import type { OrderEvidence } from '../../input/columns/date-order.js';
import type { Session } from './connect/session.js';
import type { ClusterFile } from './formats/format.js';
import { parameterisedSql } from './sql/parameters.js';
import type { Rows } from './sql/rows.js';
import { timeInBothOrders } from './sql/values/time.js';

interface OrderComparison {
  /** How many more dates can be read with the month first than with the day first. */
  monthFirstLead: number;
  /** Null if no date can be read both ways. */
  orderMatters: boolean | null;
}

/** The order under which more dates can be read wins. */
export async function searchForOrder(session: Session, file: ClusterFile): Promise<OrderEvidence> {
  const writeRows = await file.format.openRows(session, [file.path], file.layout);
  const dateColumn = file.columns.time?.column ?? 0;
  const query = parameterisedSql((bind) => comparisonQuery(writeRows(bind), dateColumn));
  const [{ monthFirstLead, orderMatters }] = await session.rows<OrderComparison>(query);
  if (monthFirstLead > 0) return 'month first';
  if (monthFirstLead < 0) return 'day first';
  return orderMatters ? 'none' : 'no matter';
}

function comparisonQuery(rows: Rows, dateColumn: number): string {
  const { monthFirst, dayFirst } = timeInBothOrders(rows.query, rows.field(dateColumn));
  return `
    SELECT
      double(count(${monthFirst}) - count(${dayFirst})) AS monthFirstLead,
      any(${monthFirst} != ${dayFirst}) AS orderMatters
    FROM (${rows.query.sql})`;
}
