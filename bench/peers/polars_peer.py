"""Usage: polars_peer.py POINTS [ZONES]   Prints counts per zone, or without zones per cell and day."""

import sys

import polars as pl

BUCKETS_PER_DEGREE = 200

# Only the two fields in use are materialised, and the file is streamed.
trips = pl.scan_csv(sys.argv[1], separator=";", has_header=False, quote_char=None, infer_schema=False)
names = trips.collect_schema().names()
pair = pl.col(names[5]).str.strip_prefix("(").str.strip_suffix(")").str.split_exact(",", 1)
points = trips.select(pair=pair, day=pl.col(names[1]).str.slice(8, 2)).select(
    "day",
    x=pl.col("pair").struct[0].cast(pl.Float64),
    y=pl.col("pair").struct[1].cast(pl.Float64),
)


def bucket(column):
    return (pl.col(column) * BUCKETS_PER_DEGREE).floor().cast(pl.Int32)


def cell(column):
    # Polars multiplies by the reciprocal of a scalar divisor, which moves points on an edge. A column is divided by.
    return (pl.col(column) / (pl.col(column) * 0 + 0.01)).floor().cast(pl.Int32)


if len(sys.argv) > 2:
    rows = []
    for line in open(sys.argv[2]):
        x1, y1, x2, y2 = map(float, line.split(","))
        rows.append({"zone": line.strip(), "x1": x1, "y1": y1, "x2": x2, "y2": y2})
    buckets = (
        pl.LazyFrame(rows)
        .with_row_index("id")
        .with_columns(gx=pl.int_ranges(bucket("x1"), bucket("x2") + 1, dtype=pl.Int32))
        .explode("gx")
        .with_columns(gy=pl.int_ranges(bucket("y1"), bucket("y2") + 1, dtype=pl.Int32))
        .explode("gy")
        .drop("zone")
    )
    counts = (
        points.with_columns(gx=bucket("x"), gy=bucket("y"))
        .join(buckets, on=["gx", "gy"])
        .filter(pl.col("x").is_between("x1", "x2"), pl.col("y").is_between("y1", "y2"))
        .group_by("id")
        .len()
    )
    result = [(rows[zone]["zone"], count) for zone, count in counts.collect(engine="streaming").rows()]
else:
    counts = points.group_by(cell("x"), cell("y"), pl.col("day").cast(pl.Int8)).len()
    result = counts.collect(engine="streaming").rows()
print("\n".join(",".join(map(str, row)) for row in result))
