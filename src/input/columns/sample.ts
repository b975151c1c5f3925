import { failure, type HotspotError } from '../../base/errors.js';
import { listed, nearest, quoted } from '../../base/phrases.js';
import { type Amounts, columnLabel } from './columns.js';
import { wordsOf } from './names.js';
import { isMissing, PADDED_OR_GROUPED, parseAmount, showsDecimalComma } from './values/number.js';

/** How many of a column's values tell what it holds. */
const VALUES_TESTED = 30;
const COLUMNS_LISTED = 12;

/** The first rows of a file, as text. */
export class Sample {
  /** Warnings about guesses that were made in reading it. */
  readonly doubts = new Set<string>();
  readonly columns: readonly number[];

  constructor(
    readonly file: string,
    readonly names: string[] | undefined,
    readonly width: number,
    readonly rows: string[][],
    /** Any further columns are not stored in the file, but named by its folders. */
    readonly storedWidth = width,
  ) {
    this.columns = [...Array(width).keys()];
  }

  values(column: number, most = Infinity): string[] {
    const values: string[] = [];
    for (let row = 0; row < this.rows.length && values.length < most; row++) {
      const value = this.rows[row][column];
      if (value !== undefined && !isMissing(value)) values.push(value);
    }
    return values;
  }

  hasValues(column: number): boolean {
    return this.values(column, 1).length > 0;
  }

  /** Whether the column has values, and at least half of the first ones pass. */
  mostly(column: number, test: (value: string) => boolean): boolean {
    const values = this.values(column, VALUES_TESTED);
    let failed = 0;
    for (const value of values) {
      if (!test(value)) failed++;
      if (failed > values.length / 2) return false;
    }
    return values.length > 0;
  }

  /** The decimal mark is the one that the column shows, or else that which more of the others do. */
  amounts(column: number): Amounts {
    const own = showsDecimalComma(this.values(column));
    if (own !== undefined) return { column, decimalComma: own };
    const shown = this.columns.map((other) => showsDecimalComma(this.values(other, VALUES_TESTED)));
    const commaLead = shown.filter((mark) => mark === true).length - shown.filter((mark) => mark === false).length;
    const values = this.values(column);
    const unclear = values.find((value) => PADDED_OR_GROUPED.test(value));
    // Whoever pads 8.500 with zeros would pad 950 too.
    const looksGrouped = unclear?.includes('.') === true && values.some((value) => /^-?[1-9]\d\d$/.test(value));
    const decimalComma = commaLead === 0 ? looksGrouped : commaLead > 0;
    if (!unclear || (commaLead !== 0 && (decimalComma || !looksGrouped))) return { column, decimalComma };

    this.doubts.add(
      `${this.file}: ${quoted(unclear)} in ${this.label(column)} can be read in two ways, and is taken as ${parseAmount(unclear, decimalComma)}\n  If that is wrong, write the numbers without marks between thousands, and without zeros at the end of decimals.`,
    );
    return { column, decimalComma };
  }

  sameValues(column: number, other: number): boolean {
    return this.hasValues(column) && this.rows.every((row) => row[column] === row[other]);
  }

  label(column: number): string {
    return columnLabel(this.names, column);
  }

  /** The column that a user named: by its name, its position from 1, or Spark's `_c0`. */
  resolve(flag: string, reference: string): number {
    const named = columnsNamed(this.names ?? [], reference);
    if (named.length > 1) {
      const positions = named.map((column) => column + 1).join(' or ');
      throw failure(`${this.file}: several columns are named ${quoted(reference)}`, `Give ${flag} ${positions}.`);
    }
    const column = named[0] ?? columnAt(reference);
    if (column !== undefined && column >= 0 && column < this.width) return column;
    throw this.#noSuchColumn(flag, reference);
  }

  /** Where there are too many to list, the likely ones come first. */
  describeColumns(isLikely: (column: number) => boolean = () => false): string {
    if (!this.names) return `its ${this.width} unnamed columns`;
    const likely = this.width > COLUMNS_LISTED ? this.columns.filter(isLikely) : [];
    const ordered = new Set([...likely, ...this.columns]);
    return listed(
      [...ordered].map((column) => this.label(column)),
      COLUMNS_LISTED,
    );
  }

  #noSuchColumn(flag: string, reference: string): HotspotError {
    const similar = nearest(reference, this.names ?? [], 2);
    const words = wordsOf(reference);
    const isAlike = (column: number) => {
      const label = this.label(column);
      return label === similar || words.some((word) => label.toLowerCase().includes(word.slice(0, 4)));
    };
    return failure(
      `${this.file}: ${flag} ${quoted(reference)} is not among ${this.describeColumns(isAlike)}`,
      similar ? `Did you mean ${quoted(similar)}?` : `Give a column's name, or its position from 1 to ${this.width}.`,
    );
  }
}

export function columnsNamed(names: readonly string[], reference: string): number[] {
  const matching = (same: (name: string) => boolean) => names.flatMap((name, column) => (same(name) ? column : []));
  const exact = matching((name) => name === reference);
  return exact.length > 0 ? exact : matching((name) => name.toLowerCase() === reference.trim().toLowerCase());
}

export function columnAt(reference: string): number | undefined {
  if (/^\d+$/.test(reference)) return Number(reference) - 1;
  return /^_c\d+$/.test(reference) ? Number(reference.slice(2)) : undefined;
}
