// The encoding of a .dbf's text.

import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { failure } from '../../../messages/errors.js';
import { quoted } from '../../../messages/phrases.js';

export type Decode = (bytes: Buffer) => string;

/** Each code page with its language driver ids. Those for Windows-1252 are left out: writers put them on anything. */
const LANGUAGE_DRIVERS: [codePage: number, ids: number[]][] = [
  [437, [1, 9, 11, 13, 15, 17, 21, 24, 25, 27]],
  [850, [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]],
  [852, [31, 34, 35, 64, 100, 135]],
  [857, [107, 136]],
  [860, [36]],
  [861, [103]],
  [863, [28, 108]],
  [865, [8, 23, 102]],
  [866, [38, 101]],
  [737, [106, 134]],
  [874, [80, 124]],
  [932, [19, 123]],
  [936, [77, 122]],
  [949, [78, 121]],
  [950, [79, 120]],
  [1250, [200]],
  [1251, [201]],
  [1253, [203]],
  [1254, [202]],
  [1255, [125]],
  [1256, [126]],
  [1257, [204]],
];

/** A .cpg holds a name such as `UTF-8`, or a number such as `1252`, `ANSI 1251` or `88591`. */
export function encodingInCpg(name: string, text: string): string | undefined {
  if (/^(system|ansi|oem)?$/i.test(text)) return undefined;
  const encoding = text
    .replace(/^(ANSI|OEM)\s*/i, '')
    .replace(/^65001$/, 'utf-8')
    .replace(/^8859-?/, 'iso-8859-');
  if (iconv.encodingExists(encoding)) return encoding;
  throw failure(`${name} names an unknown encoding, ${quoted(text)}`, 'Write one such as UTF-8 or 1252 in it.');
}

/** Where nothing is stated, text that is not UTF-8 is taken as Windows-1252. */
export function decoderFor(stated: string | undefined, languageDriver: number): Decode {
  const codePage = LANGUAGE_DRIVERS.find(([, ids]) => ids.includes(languageDriver))?.[0];
  const encoding = stated ?? (codePage && `cp${codePage}`);
  if (encoding && !iconv.encodingExists(encoding)) {
    const decoder = new TextDecoder(encoding);
    return (bytes) => decoder.decode(bytes);
  }
  return (bytes) => {
    if (isAscii(bytes)) return bytes.toString('latin1');
    return iconv.decode(bytes, encoding || (isUtf8(bytes) ? 'utf-8' : 'cp1252'));
  };
}
