import { formatOf } from '../../../input/formats/list.js';
import { failure } from '../../../messages/errors.js';
import { OR_RUN_LOCALLY } from '../remedies.js';
import type { SparkFormat } from './format.js';
import { parquet } from './parquet/format.js';
import { text } from './text/format.js';

const SPARK_FORMATS: SparkFormat[] = [text, parquet];

/** Refuses a format that only the embedded engine reads. */
export function sparkFormatOf(fileName: string, start: Buffer): SparkFormat {
  const recognised = formatOf(start);
  const format = SPARK_FORMATS.find(({ embedded }) => embedded === recognised);
  if (format) return format;

  const choices = SPARK_FORMATS.map(({ embedded }) => embedded.name).join(' or ');
  throw failure(
    `${fileName} is ${recognised.name}, which Spark cannot read`,
    `Convert it to ${choices}, ${OR_RUN_LOCALLY}.`,
  );
}
