import { distance } from 'fastest-levenshtein';
import { DAY, HOUR } from './calendar.js';

/** Thousands are grouped by hand: `toLocaleString` loads locale data, which takes longer than a small run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** To two or three digits, as one would say it. */
export function rounded(value: number): string {
  return Math.abs(value) >= 10 ? grouped(Math.round(value)) : String(Number(value.toPrecision(2)));
}

/** As a length is typed. */
export function lengthText(km: number): string {
  return km < 1 ? `${Math.round(km * 1000)}m` : `${Number(km.toFixed(3))}km`;
}

export function lengthInWords(km: number): string {
  return lengthText(km).replace(/k?m$/, ' $&');
}

/** To two digits. */
export function roughLengthInWords(km: number): string {
  return lengthInWords(Number(km.toPrecision(2)));
}

/** To the digits that mean something in a result. */
export function figure(value: number): number {
  return Number(value.toFixed(6));
}

/** Two lengths of time in one unit, which the second leaves out: "10 days" and "5". */
export function durationsInWords(first: number, second: number): [string, string] {
  const units = { year: 365.2425 * DAY, month: 30.436875 * DAY, day: DAY };
  const fitting = Object.entries(units).find(([, length]) => first + second >= 2.9 * length && second >= 0.9 * length);
  const [noun, length] = fitting ?? ['hour', HOUR];
  const [one, other] = [first, second].map((seconds) => Math.max(1, Math.round(seconds / length)));
  return [counted(one, noun), other === 1 ? noun : grouped(other)];
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function percent(share: number): string {
  return `${rounded(100 * share)}%`;
}

/** A user's text, made short and free of control characters for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A zone by its name and its label, or by whichever says anything. */
export function zoneInWords(label: string | number, name: string): string {
  return name && name !== label ? `${name} (${label})` : String(label);
}

/** A user's text as one word of a command line that may be pasted. */
export function shellWord(text: string): string {
  return /^[\p{L}\d_./:@+,=-]+$/u.test(text) ? text : shellQuoted(text);
}

export function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function listed(items: readonly string[], most = 12): string {
  return items.length > most ? `${items.slice(0, most).join(', ')}, …` : items.join(', ');
}

/** Options that can be pasted as they are. */
export function chooseAmong(flags: string[]): string {
  return `Add one of these:${flags.map((each) => `\n    ${each}`).join('')}`;
}

/** The choice that the user most likely meant, if one is at most `edits` away. */
export function nearest(typed: string, choices: readonly string[], edits = Infinity): string | undefined {
  const distances = choices.map((choice) => distance(typed.toLowerCase(), choice.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  return least <= edits ? choices[distances.indexOf(least)] : undefined;
}
