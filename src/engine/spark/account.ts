// What one pass tells about the rows themselves: the tally, and the files that have to be read again.

import type { RowRules } from '../../input/rows/rules.js';
import type { Example, Tally } from '../../input/rows/tally.js';
import { checkTally, describeExample, EXAMPLES_KEPT, emptyTally } from '../../input/rows/tally.js';
import { STRICT_REMEDY } from '../../input/rows/validator.js';
import { WHOLE_CASES_REMEDY } from '../../input/rows/whole-cases.js';
import { shownPath } from '../../input/sources/sources.js';
import { failure } from '../../messages/errors.js';
import { quoted } from '../../messages/phrases.js';
import type { Symptoms } from './formats/format.js';
import type { Fault } from './sql/points.js';

/** A group of rows that are left out, or that show a symptom. */
export interface Remark {
  fault: Fault | null;
  /** A percent-encoded URI. */
  file: string | null;
  badText: string | null;
  isShort: boolean;
  hasOpenQuote: boolean;
}

export class Account {
  /** By the file's URI. */
  readonly symptoms = new Map<string, Symptoms>();
  readonly #tally = emptyTally();
  #missingValue: Example | undefined;
  #notWholeCases: Example | undefined;

  add(rows: number, remark?: Remark): void {
    if (rows === 0) return;
    if (remark?.fault !== 'no row') this.#tally.rows += rows;
    if (!remark) return;
    this.#noteSymptoms(remark);

    const { fault, file, badText } = remark;
    const example = (reason: string) => ({ file: shownPath(decodeURIComponent(file ?? '')), reason });
    const { examples } = this.#tally;
    if (fault === 'filtered' || fault === 'missing' || fault === 'unreadable') this.#tally[fault] += rows;
    if (fault === 'missing') this.#missingValue ??= example('a row has a missing value');
    if (fault === 'not whole cases') this.#notWholeCases ??= example(`the --weight is ${Number(badText)}`);
    if (fault === 'unreadable' && examples.length < EXAMPLES_KEPT) {
      examples.push(example(`${quoted(badText ?? '')} cannot be read`));
    }
  }

  /** Refuses a reading that the rules do not allow. */
  checkedTally(path: string, { strict }: RowRules): Tally {
    if (this.#notWholeCases) throw failure(describeExample(this.#notWholeCases), WHOLE_CASES_REMEDY);
    const leftOut = this.#tally.examples[0] ?? this.#missingValue;
    if (strict && leftOut) throw failure(describeExample(leftOut), STRICT_REMEDY);
    checkTally(path, this.#tally);
    return this.#tally;
  }

  #noteSymptoms({ file, isShort, hasOpenQuote }: Remark): void {
    if (file === null || !(isShort || hasOpenQuote)) return;
    const known = this.symptoms.get(file);
    this.symptoms.set(file, {
      hasShortRow: isShort || known?.hasShortRow === true,
      hasOpenQuote: hasOpenQuote || known?.hasOpenQuote === true,
    });
  }
}
