"""Usage: duckdb_peer.py SQL name=value...   Prints the rows of the last statement."""

import sys

import duckdb

sql, *variables = sys.argv[1:]
connection = duckdb.connect()
connection.execute("SET enable_progress_bar = false")
for variable in variables:
    name, value = variable.split("=", 1)
    connection.execute(f"SET VARIABLE {name} = $1", [value])
print("\n".join(",".join(map(str, row)) for row in connection.execute(sql).fetchall()))
