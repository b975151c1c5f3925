"""Usage: duckdb_peer.py SQL name=value...   Prints the rows of the last statement."""

import sys

import duckdb

sql, *variables = sys.argv[1:]
connection = duckdb.connect()
connection.execute("SET enable_progress_bar = false")
for variable in variables:
    name, value = variable.split("=", 1)
    # A parameter would make the module load pandas and NumPy, where they are installed.
    connection.execute(f"SET VARIABLE {name} = '{value.replace(chr(39), chr(39) * 2)}'")
print("\n".join(",".join(map(str, row)) for row in connection.execute(sql).fetchall()))
