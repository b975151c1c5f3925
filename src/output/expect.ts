// `--expect`: compares a result with an answer file.

import { counted, listed } from '../base/phrases.js';
import { splitRecord } from '../input/formats/text/records.js';
import type { Table } from './table.js';

const TOLERANCE = 1e-9;
const DIFFERENCES_SHOWN = 5;

function linesOf(text: string): string[] {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n|\r|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

function fieldsOf(line: string): string[] {
  return splitRecord(line, ',') ?? [line];
}

export class Comparison {
  readonly #expected: string[];
  readonly #actual: string[] = [];
  #actualCount = 0;

  constructor(
    private readonly answerName: string,
    answer: string,
    private readonly table: Table,
  ) {
    this.#expected = linesOf(answer);
  }

  /** Passes the result's text on, which comes in whole lines, and takes note of it. */
  async *watch(text: AsyncIterable<string>): AsyncGenerator<string> {
    const mostKept = this.#expected.length + DIFFERENCES_SHOWN;
    for await (const piece of text) {
      for (const line of linesOf(piece)) {
        this.#actual.push(line);
        this.#actualCount++;
      }
      if (this.#actual.length > 2 * mostKept) this.#keepFirst(mostKept);
      yield piece;
    }
  }

  /** First in the order in which the lines are compared. */
  #keepFirst(count: number): void {
    if (this.table.unordered) this.#actual.sort();
    this.#actual.length = count;
  }

  /** What to tell the user, if the two differ. */
  differences(): string | undefined {
    const { unordered } = this.table;
    const expected = unordered ? this.#expected.toSorted() : this.#expected;
    const actual = unordered ? this.#actual.toSorted() : this.#actual;
    const differing = this.#firstDifferences(expected, actual);
    if (differing.length === 0) return undefined;

    const sizes = `${counted(this.#actualCount, 'line')}, ${counted(expected.length, 'line')} expected`;
    const heading = `the result differs from ${this.answerName} (${sizes}${unordered ? ', both sorted' : ''})`;
    const shown = differing.flatMap((line) => [
      `line ${line + 1}`,
      `  expected: ${expected[line] ?? '(no line)'}`,
      `  got:      ${actual[line] ?? '(no line)'}`,
    ]);
    return [heading, ...shown, ...this.#explanations()].join('\n  ');
  }

  #firstDifferences(expected: string[], actual: string[]): number[] {
    const lines: number[] = [];
    const lineCount = Math.max(expected.length, actual.length);
    for (let line = 0; line < lineCount && lines.length < DIFFERENCES_SHOWN; line++) {
      if (!this.#agree(expected[line], actual[line])) lines.push(line);
    }
    return lines;
  }

  #agree(expected: string | undefined, actual: string | undefined): boolean {
    const { columns, scores } = this.table;
    if (expected === actual) return true;
    if (expected === undefined || actual === undefined || !scores) return false;
    const wanted = fieldsOf(expected);
    const got = fieldsOf(actual);
    const agrees = (field: string, column: number) =>
      field === got[column] || (scores.includes(columns[column]) && areClose(field, got[column]));
    return wanted.length === got.length && wanted.every(agrees);
  }

  /** The usual causes of a difference, where one of them accounts for it. */
  #explanations(): string[] {
    if (this.#expected.length === 0 || this.#actual.length === 0) return [];
    const { optionalScore, correctedColumns } = this.table;
    const [wanted, got] = [this.#expected[0], this.#actual[0]].map((line) => fieldsOf(line).length);
    if (optionalScore && wanted - got === (optionalScore.isGiven ? -1 : 1)) {
      const { flag, isGiven } = optionalScore;
      return [
        isGiven
          ? `The answer has no scores. Leave out ${flag}.`
          : `The answer has scores, which were not asked for. Add ${flag}.`,
      ];
    }
    if (wanted !== got)
      return [`The answer has ${counted(wanted, 'column')}, and the result ${got}. Is it that of another task?`];

    if (this.#expected.length !== this.#actualCount) return [];
    if (this.#firstDifferences(this.#inOrder(this.#expected), this.#inOrder(this.#actual)).length === 0) {
      return ['Only the order differs: both have the same rows.'];
    }
    if (correctedColumns && this.#agreeApartFrom(correctedColumns)) {
      return [`Only ${listed(correctedColumns)} differ. If hotspot 1.0 wrote the answer, add --classic.`];
    }
    return [];
  }

  /** Sorted by the fields that have to be the same to the letter. */
  #inOrder(lines: string[]): string[] {
    const keyed = lines.map((line) => ({ line, key: this.#blanked(line, this.table.scores ?? []) }));
    keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
    return keyed.map(({ line }) => line);
  }

  #agreeApartFrom(columns: string[]): boolean {
    const without = (lines: string[]) => lines.map((line) => this.#blanked(line, columns));
    return this.#firstDifferences(without(this.#expected), without(this.#actual)).length === 0;
  }

  #blanked(line: string, blanked: string[]): string {
    if (blanked.length === 0) return line;
    const { columns } = this.table;
    return fieldsOf(line)
      .map((field, column) => (blanked.includes(columns[column]) ? '' : field.replaceAll(',', ' ')))
      .join();
  }
}

function areClose(expected: string, actual: string): boolean {
  const wanted = Number(expected);
  const got = Number(actual);
  if (expected === '' || !Number.isFinite(wanted)) return false;
  return Math.abs(wanted - got) <= TOLERANCE * Math.max(Math.abs(wanted), Math.abs(got));
}
