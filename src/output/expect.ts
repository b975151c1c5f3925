// `--expect`: compares a result with an answer file.

import { counted } from '../messages/phrases.js';
import type { Table } from './table.js';

const TOLERANCE = 1e-9;
const DIFFERENCES_SHOWN = 5;

function linesOf(text: string): string[] {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n|\r|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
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
    for await (const piece of text) {
      for (const line of linesOf(piece)) {
        if (this.#actualCount++ < this.#expected.length + DIFFERENCES_SHOWN) this.#actual.push(line);
      }
      yield piece;
    }
  }

  /** What to tell the user, if the two differ. */
  differences(): string | undefined {
    const [expected, actual] = [this.#expected, this.#actual].map((lines) =>
      this.table.unordered ? lines.sort() : lines,
    );
    const shown: string[] = [];
    for (let i = 0; i < Math.max(expected.length, actual.length) && shown.length < DIFFERENCES_SHOWN; i++) {
      if (this.#agree(expected[i], actual[i])) continue;
      shown.push(
        `\n  line ${i + 1}\n    expected: ${expected[i] ?? '(no line)'}\n    got:      ${actual[i] ?? '(no line)'}`,
      );
    }
    if (shown.length === 0) return undefined;
    const sizes = `${counted(this.#actualCount, 'line')}, ${counted(expected.length, 'line')} expected`;
    return `the result differs from ${this.answerName} (${sizes}${this.table.unordered ? ', both sorted' : ''})${shown.join('')}`;
  }

  #agree(expected: string | undefined, actual: string | undefined): boolean {
    const { columns, scores } = this.table;
    if (expected === actual) return true;
    if (expected === undefined || actual === undefined || !scores) return false;
    // Tables with scores hold no quoted text.
    const [wanted, got] = [expected.split(','), actual.split(',')];
    const isClose = (a: number, b: number) => Math.abs(a - b) <= TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
    const agrees = (field: string, i: number) =>
      field === got[i] ||
      (scores.includes(columns[i]) && field !== '' && Number.isFinite(+field) && isClose(+field, +got[i]));
    return wanted.length === got.length && wanted.every(agrees);
  }
}
