// What all the sheets of a workbook share.

import { posix } from 'node:path';
import { DAY, isoSeconds, midnight } from '../../../base/calendar.js';
import { failure } from '../../../base/errors.js';
import type { ZipEntry } from '../../sources/zip.js';
import { CellText, damagedWorkbook, parseAll } from './xml.js';

/** Of each part that is held in memory, unpacked. */
const MOST_PART_BYTES = 256 << 20;

export interface Sheet {
  name: string;
  isHidden: boolean;
  entry: ZipEntry;
}

export interface Workbook {
  name: string;
  sheets: Sheet[];
  countsFrom1904: boolean;
  sharedStrings: string[];
  /** By a cell's style. */
  styles: Shown[];
}

interface Relationship {
  /** The last word of its type, such as `worksheet`. */
  type: string;
  entry: ZipEntry | undefined;
}

export async function readWorkbook(name: string, entries: ZipEntry[]): Promise<Workbook> {
  const byPath = new Map(entries.map((entry) => [entry.path.toLowerCase(), entry]));
  const main = byPath.get('xl/workbook.xml') ?? byPath.get('workbook.xml');
  if (!main) throw failure(`${name} is an Office document, but not an .xlsx workbook`, 'Save it as .xlsx or CSV.');
  const relationships = await readRelationships(name, byPath, posix.dirname(main.path).toLowerCase());
  const partOf = (wanted: string) => [...relationships.values()].find(({ type }) => type === wanted)?.entry;

  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  await parseAll(name, held(name, main), {
    open(tag, attributes) {
      if (tag === 'workbookPr') countsFrom1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const { type, entry } = relationships.get(id) ?? {};
      // A module of macros is listed as a sheet without a part.
      if (id === '') return;
      if (!entry) throw new Error(`sheet ${attributes.name} is missing`);
      const isHidden = (attributes.state ?? 'visible') !== 'visible';
      if (type === 'worksheet') sheets.push({ name: attributes.name ?? '', isHidden, entry });
    },
  });
  if (sheets.length === 0) throw damagedWorkbook(name, 'it has no sheet');
  const sharedStrings = await readSharedStrings(name, partOf('sharedStrings'));
  const styles = await readStyles(name, partOf('styles'));
  return { name, sheets, countsFrom1904, sharedStrings, styles };
}

function held(name: string, entry: ZipEntry): ZipEntry {
  if (entry.size <= MOST_PART_BYTES) return entry;
  throw failure(
    `${name}: ${entry.path} is over 256 MiB, the limit for what is held in memory`,
    'Save the sheet as CSV.',
  );
}

async function readRelationships(name: string, byPath: Map<string, ZipEntry>, folder: string) {
  const list = byPath.get(posix.join(folder, '_rels/workbook.xml.rels'));
  if (!list) throw damagedWorkbook(name, 'its list of parts is missing');
  const relationships = new Map<string | undefined, Relationship>();
  await parseAll(name, held(name, list), {
    open(tag, { Id, Type = '', Target = '' }) {
      if (tag !== 'Relationship') return;
      const path = posix.resolve('/', folder, Target).slice(1);
      relationships.set(Id, { type: posix.basename(Type), entry: byPath.get(path.toLowerCase()) });
    },
  });
  return relationships;
}

async function readSharedStrings(name: string, entry: ZipEntry | undefined): Promise<string[]> {
  const strings: string[] = [];
  if (!entry) return strings;
  const text = new CellText();
  await parseAll(name, held(name, entry), {
    open: (tag) => text.open(tag),
    text: (piece) => text.add(piece),
    close(tag) {
      text.close(tag);
      if (tag === 'si') strings.push(text.take());
    },
  });
  return strings;
}

async function readStyles(name: string, entry: ZipEntry | undefined): Promise<Shown[]> {
  const styles: Shown[] = [];
  if (!entry) return styles;
  const codes = new Map<number, string | undefined>();
  let isInCellFormats = false;
  await parseAll(name, held(name, entry), {
    open(tag, { numFmtId, formatCode }) {
      const id = Number(numFmtId);
      if (tag === 'numFmt') codes.set(id, formatCode);
      if (tag === 'cellXfs') isInCellFormats = true;
      if (tag === 'xf' && isInCellFormats) styles.push(shownAs(id, codes.get(id)));
    },
    close(tag) {
      if (tag === 'cellXfs') isInCellFormats = false;
    },
  });
  return styles;
}

// A workbook's dates are numbers of days. Only a cell's number format shows that one is meant.

type Shown = 'number' | 'date' | 'clock' | 'date and clock';

/** From 27 on they are East Asian and Thai. */
const BUILT_IN: [first: number, last: number, shown: Shown][] = [
  [14, 17, 'date'],
  [18, 21, 'clock'],
  [22, 22, 'date and clock'],
  [27, 31, 'date'],
  [32, 35, 'clock'],
  [36, 36, 'date'],
  [45, 45, 'clock'],
  [47, 47, 'clock'],
  [50, 58, 'date'],
  [71, 81, 'date'],
];
/** Quoted or escaped text, and a colour or a locale in brackets. */
const LITERALS = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;
const DURATION = /\[(h+|m+|s+)\]/i;
/** A format has at most this many characters. */
const LONGEST_CODE = 255;

/** The 1900 system counts a 29 February 1900, which is day 60. */
const FALSE_LEAP_DAY = 60;
const START_1900 = midnight(1899, 12, 30);
const START_1904 = midnight(1904, 1, 1);
const END = midnight(10_000, 1, 1);

export function shownAs(formatId: number, code: string | undefined): Shown {
  if (code === undefined) return builtInShownAs(formatId);
  if (code.length > LONGEST_CODE || DURATION.test(code)) return 'number';
  const symbols = code.replace(LITERALS, '').replace(/general|standard/i, '');
  const hasClock = /[hs]/i.test(symbols);
  if (/[yd]/i.test(symbols)) return hasClock ? 'date and clock' : 'date';
  if (hasClock) return 'clock';
  return /m/i.test(symbols) ? 'date' : 'number';
}

function builtInShownAs(formatId: number): Shown {
  const range = BUILT_IN.find(([first, last]) => formatId >= first && formatId <= last);
  return range ? range[2] : 'number';
}

/** To the nearest second, as a fraction of a day is seldom exact. Nothing, if it is no time. */
export function isoText(days: number, shown: Shown, countsFrom1904: boolean): string | undefined {
  const seconds = Math.round(days * DAY);
  if (!(seconds >= 0)) return undefined;
  const hasNoDate = days < 1 && (shown === 'clock' || !countsFrom1904);
  if (hasNoDate) return isoSeconds(Math.min(seconds, DAY - 1)).slice(11);
  const start1900 = days < FALSE_LEAP_DAY ? START_1900 + DAY : START_1900;
  const time = (countsFrom1904 ? START_1904 : start1900) + seconds;
  if (time >= END) return undefined;
  const hasNoClock = shown === 'date' && seconds % DAY === 0;
  return hasNoClock ? isoSeconds(time).slice(0, 10) : isoSeconds(time);
}
