// The clock of a named time zone. `Intl` knows its offsets but is slow, so it is asked about each day only once.

import { DAY } from './calendar.js';

/** The days of 179 years do not displace each other. */
const SLOTS = 1 << 16;
const OFFSET = /GMT(?:([+−-])(\d+):(\d+)(?::(\d+))?)?$/;

export class ZoneClock {
  static readonly #known = new Map<string, ZoneClock>();

  readonly #format: Intl.DateTimeFormat;
  // A day's slot says which day it holds, that day's offsets, and when the later one takes over.
  readonly #days = new Float64Array(SLOTS).fill(Number.NaN);
  readonly #earlier = new Int32Array(SLOTS);
  readonly #later = new Int32Array(SLOTS);
  readonly #changes = new Float64Array(SLOTS);

  /** Throws a `RangeError` for a name that IANA does not have. */
  static of(timeZone: string): ZoneClock {
    const clock = ZoneClock.#known.get(timeZone) ?? new ZoneClock(timeZone);
    ZoneClock.#known.set(timeZone, clock);
    return clock;
  }

  private constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone, hour: 'numeric', timeZoneName: 'longOffset' });
  }

  /** A time that was written `offset` seconds ahead of UTC, on this clock. With an offset of NaN it stays as it is. */
  moved(time: number, offset: number): number {
    const instant = time - offset;
    if (Number.isNaN(instant)) return time;
    const day = Math.floor(instant / DAY);
    const slot = day & (SLOTS - 1);
    if (this.#days[slot] !== day) this.#learn(day, slot);
    return instant + (instant < this.#changes[slot] ? this.#earlier[slot] : this.#later[slot]);
  }

  /** No zone has changed its offset twice in a day. */
  #learn(day: number, slot: number): void {
    let before = day * DAY;
    let change = before + DAY;
    const earlier = this.#offsetAt(before);
    const later = this.#offsetAt(change);
    while (earlier !== later && change - before > 1) {
      const middle = Math.floor((before + change) / 2);
      if (this.#offsetAt(middle) === earlier) before = middle;
      else change = middle;
    }
    this.#days[slot] = day;
    this.#earlier[slot] = earlier;
    this.#later[slot] = later;
    this.#changes[slot] = change;
  }

  #offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(this.#format.format(instant * 1000)) ?? [];
    const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
    return sign === '+' ? size : -size;
  }
}

/** The midnight that began today, in a zone or else by the machine's clock. */
export function today(timeZone: string | undefined): number {
  const now = new Date();
  const instant = Math.floor(now.getTime() / 1000);
  const local = timeZone ? ZoneClock.of(timeZone).moved(instant, 0) : instant - 60 * now.getTimezoneOffset();
  return Math.floor(local / DAY) * DAY;
}
