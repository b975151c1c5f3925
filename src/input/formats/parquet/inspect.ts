import { HotspotError } from '../../../messages/errors.js';
import { type InputOptions, type Needs, usedColumns } from '../../columns/columns.js';
import { type Findings, findColumns } from '../../columns/find-columns.js';
import type { Content, Inspection } from '../format.js';
import { SeekableFile } from './file.js';
import { type Footer, layoutOf, readFooter } from './footer.js';
import { crsOf, primaryGeometry } from './geometry.js';
import type { ParquetLayout } from './layout.js';
import { lacksTime, likeliestTime } from './null-time.js';
import { blameFile } from './problems.js';
import { Sampler } from './sample.js';
import { columnsWorthSampling } from './sampling.js';

export async function inspectParquet(
  { source }: Content,
  options: InputOptions,
  needs: Needs,
): Promise<Inspection<ParquetLayout> | undefined> {
  const file = await SeekableFile.open(source);
  try {
    const footer = readFooter(file);
    if (layoutOf(footer, []).rows === 0) return undefined;
    const geometry = options.lon === undefined ? primaryGeometry(footer) : undefined;
    const chosen = { ...options, point: options.point ?? geometry };
    const findings = await findInFile(file, source.name, footer, chosen, needs);
    const { position } = findings.columns;
    return {
      findings,
      description: 'Parquet',
      layout: layoutOf(footer, usedColumns(findings.columns)),
      crs: position.kind === 'one column' ? crsOf(footer, position.column) : undefined,
      start: 0,
      firstLine: 1,
      isCompressed: true,
      knowsSize: true,
    };
  } catch (error) {
    throw blameFile(source.name, error);
  } finally {
    file.close();
  }
}

async function findInFile(
  file: SeekableFile,
  name: string,
  footer: Footer,
  options: InputOptions,
  needs: Needs,
): Promise<Findings> {
  const { columns } = footer;
  const names = columns.map((column) => column.name);
  const sampler = new Sampler(file, name, names, layoutOf(footer, columnsWorthSampling(columns, options, needs)));
  const found = await findByValues(sampler, options, needs.time === 'yes' ? { ...needs, time: 'if present' } : needs);
  if (!lacksTime(found, needs)) return found;

  const empty = sampler.emptyColumns().map((column) => {
    const { name, kind, leaves } = columns[column];
    return { column, name, kind, hasNoType: leaves[0].annotation === 'NULL' };
  });
  const nullTime = likeliestTime(empty);
  const time = nullTime === undefined ? undefined : `_c${nullTime}`;
  return { ...(await findColumns(sampler.sample, { ...options, time }, needs)), hasOnlyNullTimes: time !== undefined };
}

/** Judges by the first rows. Only if they leave a doubt does it look further down the columns that are empty there. */
async function findByValues(sampler: Sampler, options: InputOptions, needs: Needs): Promise<Findings> {
  sampler.addFirstRows();
  const early = await findColumns(sampler.sample, options, needs).catch(asRefusal);
  const isRefused = early instanceof HotspotError;
  if (!isRefused && early.conclusive && !lacksTime(early, needs)) return early;

  for (const column of sampler.emptyColumns()) await sampler.addFirstValues(column);
  const later = await findColumns(sampler.sample, options, needs).catch(asRefusal);
  if (!(later instanceof HotspotError)) return later;
  // Columns that fill late may tie with those that were found, which is no reason to refuse the file.
  if (isRefused || lacksTime(early, needs)) throw later;
  return early;
}

function asRefusal(error: unknown): HotspotError {
  if (error instanceof HotspotError) return error;
  throw error;
}
