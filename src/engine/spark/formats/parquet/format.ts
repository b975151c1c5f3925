// Apache Parquet, which Spark reads into typed columns.

import { parquet as embedded } from '../../../../input/formats/parquet/format.js';
import type { SparkFormat } from '../format.js';
import { inspectParquet } from './inspect.js';
import type { ParquetLayout } from './rows.js';
import { openParquetRows } from './rows.js';

export const parquet: SparkFormat<ParquetLayout> = {
  embedded,
  inspect: inspectParquet,
  openRows: openParquetRows,
};
