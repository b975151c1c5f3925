# The trips by cell and day, in one plain query that validates nothing. Run it with spark-submit.

import sys

from pyspark.sql import SparkSession

QUERY = """
SELECT
  floor(try_cast(substr(substring_index(point, ',', 1), 2) AS DOUBLE) / 0.01D),
  floor(try_cast(substring_index(substring_index(point, ',', -1), ')', 1) AS DOUBLE) / 0.01D),
  day(try_cast(pickup AS TIMESTAMP)),
  count(*)
FROM (
  SELECT
    substring_index(substring_index(value, ';', 2), ';', -1) AS pickup,
    substring_index(substring_index(value, ';', 6), ';', -1) AS point
  FROM trips)
GROUP BY 1, 2, 3
"""

spark = SparkSession.builder.config("spark.sql.session.timeZone", "UTC").getOrCreate()
spark.read.text(sys.argv[1]).createTempView("trips")
for row in spark.sql(QUERY).collect():
    print(*row, sep=",")
spark.stop()
