// Whether a file is text, and in which encoding, told by its first bytes and never by its name.

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them

import { isUtf8 } from 'node:buffer';
import { failure } from '../../../base/errors.js';
import { hasTranslatedTerm } from '../../columns/names.js';
import { encodingToConvert } from '../format.js';
import { refuseOtherKinds } from './other-kinds.js';

const SNIFF_BYTES = 4096;
/** Fewer could stand between zeros in a binary file too. */
const TELLING_CHARACTERS = 4;
/** Text has at most one control character in this many bytes. */
const BYTES_PER_CONTROL = 20;

/** The encoding to convert from, if any. Refuses what is not text. */
export function textEncoding(name: string, bytes: Buffer, stated: string | undefined): string | undefined {
  const start = bytes.subarray(0, SNIFF_BYTES);
  const text = start.toString('latin1');
  refuseOtherKinds(name, text);
  const encoding = encodingToConvert(start, TELLING_CHARACTERS, stated);
  const controls = text.match(/[\0-\x08\x0e-\x19\x1c-\x1e]/g)?.length ?? 0;
  if (!encoding?.startsWith('utf-16') && controls > text.length / BYTES_PER_CONTROL) {
    throw failure(
      `${name} is a binary file`,
      'Give delimited text, Parquet, GeoJSON, a .shp, a GeoPackage, KML, an .xlsx, or a zip of one.',
    );
  }
  return encoding;
}

// Tells the code page of text that is not UTF-8.

const BYTES_JUDGED = 64 << 10;
const HEADER_LINES = 3;
/** As TextDecoder names them. Text in any other code page is read as Windows-1252. */
const CODE_PAGES = ['shift_jis', 'euc-kr', 'gb18030', 'big5', 'euc-jp', 'windows-1251'];
const HIGH_BYTE = /[\x80-\xff]/;

/** Nothing for UTF-8, also with stray bytes, and for Western text. The last line may be cut, so it is not judged. */
export async function findCodePage(head: Buffer): Promise<string | undefined> {
  const start = head.subarray(0, BYTES_JUDGED);
  const wholeLines = start.subarray(0, Math.max(start.lastIndexOf('\n'), start.lastIndexOf('\r')) + 1);
  if (isUtf8(wholeLines)) return undefined;
  const lines = wholeLines.toString('latin1').split(/[\r\n]+/);
  const notAscii = lines.filter((line) => HIGH_BYTE.test(line));
  const notUtf8 = notAscii.filter((line) => !isUtf8(Buffer.from(line, 'latin1')));
  if (notUtf8.length < notAscii.length / 2 || !isInAnotherScript(notUtf8.join())) return undefined;

  // A name that makes sense is surer than any statistic, above all where only the header is not ASCII.
  const header = Buffer.from(lines.slice(0, HEADER_LINES).join('\n'), 'latin1');
  const byNames = CODE_PAGES.filter((codePage) => hasTranslatedTerm(new TextDecoder(codePage).decode(header)));
  if (byNames.length === 1) return byNames[0];

  // Digits and Latin letters would outweigh the rest.
  const words = notUtf8.join(' ').match(/(?:[\x80-\xff][@-~]?)+/g) ?? [];
  const { analyse } = await import('chardet');
  const guesses = analyse(Buffer.from(words.join(' '), 'latin1')).map(({ name }) => name.toLowerCase());
  if (byNames.length > 0) return guesses.find((guess) => byNames.includes(guess));
  return CODE_PAGES.find((codePage) => codePage === guesses[0]);
}

/** In Western text, accented letters stand alone among ASCII ones. In other scripts most bytes come in runs. */
function isInAnotherScript(text: string): boolean {
  const highBytes = text.match(/[\x80-\xff]/g)?.length ?? 0;
  const inRuns = text.match(/(?:[\x80-\xff]{2}|[\x81-\x9f][@-~]|[\xa1-\xff][@-~](?=[\x80-\xff]{2})){2,}/g) ?? [];
  return inRuns.join('').length > highBytes / 2;
}
