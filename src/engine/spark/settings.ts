// Settings that the statements rely on. They hold for the session alone.

import { plainSql } from './connect/relations.js';
import type { Session } from './connect/session.js';

const SETTINGS = {
  // WKB is bytes, whatever the server makes of bare bytes otherwise.
  'spark.sql.parquet.binaryAsString': 'false',
  // A backslash then escapes a quote in a path.
  'spark.sql.parser.escapedStringLiterals': 'false',
  // Each lambda inside another takes the analyser a few more rounds.
  'spark.sql.analyzer.maxIterations': '500',
};

export async function applySettings(session: Session): Promise<void> {
  for (const [name, value] of Object.entries(SETTINGS)) await session.rows(plainSql(`SET ${name}=${value}`));
}
