// Finds a Parquet file's columns, from a sample of its rows.

import { checkpoint } from '../../../base/checkpoint.js';
import { type InputOptions, type Needs, usedColumns } from '../../columns/columns.js';
import { Sample } from '../../columns/sample.js';
import { isMissing } from '../../columns/values/number.js';
import type { Content, Inspection } from '../format.js';
import { batchesOf, cursorFor } from './cursors.js';
import { blameFile, SeekableFile } from './file.js';
import {
  crsOf,
  layoutOf,
  type ParquetLayout,
  primaryGeometry,
  type RowGroup,
  readFooter,
  statedZoneOf,
} from './footer.js';
import { columnsWorthSampling, findSampledColumns, SAMPLE_ROWS, type SampledColumn, type Sampler } from './sampling.js';
import type { ParquetColumn } from './schema.js';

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
    const sampled = layoutOf(footer, columnsWorthSampling(footer.columns, chosen, needs));
    const findings = await findSampledColumns(
      new FileSampler(file, source.name, footer.columns, sampled),
      chosen,
      needs,
    );
    const { position } = findings.columns;
    return {
      findings: { ...findings, statedZone: findings.offset === 0 ? statedZoneOf(footer) : undefined },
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

/** It samples the columns of its layout, and leaves the others empty. */
class FileSampler implements Sampler {
  readonly sampled: SampledColumn[];
  /** By the row's number in the file. A column that was not read in a row is empty there. */
  readonly #rows = new Map<number, string[]>();

  constructor(
    private readonly file: SeekableFile,
    private readonly name: string,
    private readonly columns: ParquetColumn[],
    private readonly layout: ParquetLayout,
  ) {
    this.sampled = Object.entries(layout.columns).map(([column, { name, kind, leaves }]) => {
      return { column: Number(column), name, kind, hasNoType: leaves[0]?.annotation === 'NULL' };
    });
    for (const { column } of this.sampled) this.#addFirstRowsOf(column);
  }

  get sample(): Sample {
    const numbered = [...this.#rows].sort(([a], [b]) => a - b);
    const rows = numbered.map(([, row]) => row);
    const names = this.columns.map(({ name }) => name);
    const stored = this.columns.filter(({ constant }) => constant === undefined);
    return new Sample(this.name, names, names.length, rows, stored.length);
  }

  async addFirstValues(column: number): Promise<void> {
    const described = this.layout.columns[column];
    const cursor = cursorFor(described);
    try {
      let groupLine = 0;
      let seen = 0;
      for (const group of this.layout.rowGroups) {
        let line = groupLine;
        groupLine += group.rows;
        if (isAllNull(described, group)) continue;
        for (const count of batchesOf(this.file, [cursor], group)) {
          for (let row = 0; row < count; row++, line++) {
            if (cursor.isNull(row)) continue;
            const text = cursor.text(row);
            if (!isMissing(text)) this.#rowAt(line)[column] = text;
            if (++seen === SAMPLE_ROWS) return;
          }
          await checkpoint();
        }
      }
    } finally {
      cursor.close();
    }
  }

  #addFirstRowsOf(column: number): void {
    const [group] = this.layout.rowGroups;
    const cursor = cursorFor(this.layout.columns[column]);
    try {
      let line = 0;
      for (const count of batchesOf(this.file, [cursor], group, SAMPLE_ROWS)) {
        for (let row = 0; row < count; row++) this.#rowAt(line++)[column] = cursor.text(row);
      }
    } finally {
      cursor.close();
    }
  }

  #rowAt(line: number): string[] {
    const row = this.#rows.get(line) ?? this.columns.map(() => '');
    this.#rows.set(line, row);
    return row;
  }
}

function isAllNull({ leaves }: ParquetColumn, { chunks }: RowGroup): boolean {
  return leaves.every(({ index }) => chunks[index].isAllNull);
}
