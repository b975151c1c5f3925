// Usage: duckdb.js SQL name=value...   Prints the rows of the last statement.

import { DuckDBInstance } from '@duckdb/node-api';

const [sql, ...variables] = process.argv.slice(2);
const connection = await (await DuckDBInstance.create()).connect();
for (const variable of variables) {
  const [, name, value] = /(\w+)=(.*)/s.exec(variable);
  await connection.run(`SET VARIABLE ${name} = $1`, [value]);
}
const rows = (await connection.runAndReadAll(sql)).getRows();
console.log(rows.map((row) => row.join(',')).join('\n'));
