// dBASE tables: a header that describes the fields, then records of one length, all as padded text.

import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { failure } from '../../../base/errors.js';
import { quoted } from '../../../base/phrases.js';
import type { ByteStream } from './byte-stream.js';

const HEADER_BYTES = 32;
const DESCRIPTOR_BYTES = 32;
const NAME_BYTES = 11;
const END_OF_DESCRIPTORS = 0x0d;
const DELETED = 0x2a;

export interface DbfField {
  name: string;
  kind: 'text' | 'number' | 'date' | 'logical';
  start: number;
  end: number;
}

export interface DbfHeader {
  fields: DbfField[];
  recordCount: number;
  recordBytes: number;
  decode: Decode;
}

const KINDS: Record<string, DbfField['kind']> = { N: 'number', F: 'number', D: 'date', L: 'logical' };

/** `own` is the encoding of the .cpg. The user's may be meant for the task's other file, so it is not forced on UTF-8. */
export async function readDbfHeader(stream: ByteStream, own: string | undefined, given?: string): Promise<DbfHeader> {
  const header = await stream.take(HEADER_BYTES);
  const headerBytes = header.readUInt16LE(8);
  const recordBytes = header.readUInt16LE(10);
  if (headerBytes < HEADER_BYTES) throw stream.damaged('not a dBASE table');
  const decodeStated = decoderFor(own ?? given, header[29]);
  const decode: Decode =
    !own && given ? (bytes) => (isUtf8(bytes) ? bytes.toString() : decodeStated(bytes)) : decodeStated;
  const descriptors = await stream.take(headerBytes - HEADER_BYTES);

  const fields: DbfField[] = [];
  // A record starts with the mark of whether it is deleted.
  let start = 1;
  for (let at = 0; at + DESCRIPTOR_BYTES <= descriptors.length; at += DESCRIPTOR_BYTES) {
    if (descriptors[at] === END_OF_DESCRIPTORS) break;
    const name = unpadded(descriptors.subarray(at, at + NAME_BYTES), decode);
    const kind = KINDS[String.fromCharCode(descriptors[at + NAME_BYTES])] ?? 'text';
    const end = start + descriptors[at + 16];
    fields.push({ name, kind, start, end });
    start = end;
  }
  if (start > recordBytes) throw stream.damaged('damaged: its fields are longer than its records');
  return { fields, recordCount: header.readUInt32LE(4), recordBytes, decode };
}

function unpadded(bytes: Buffer, decode: Decode): string {
  const end = bytes.indexOf(0);
  return decode(end < 0 ? bytes : bytes.subarray(0, end)).trim();
}

export function isDeleted(record: Buffer): boolean {
  return record[0] === DELETED;
}

/** Empty for no value, which a number writes as stars, a date as zeros, and a logical as a question mark. */
export function fieldText(record: Buffer, { kind, start, end }: DbfField, decode: Decode): string {
  const text = unpadded(record.subarray(start, end), decode);
  if (kind === 'text') return text;
  if (kind === 'number') return text.startsWith('*') ? '' : text;
  if (kind === 'date') return /^0*$/.test(text) ? '' : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return /^[TYFN]$/i.test(text) ? String(/[TY]/i.test(text)) : '';
}

// The encoding of a .dbf's text.

type Decode = (bytes: Buffer) => string;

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
    .replace(/^(cp|windows-?)?65001$/i, 'utf-8')
    .replace(/^8859-?/, 'iso-8859-');
  if (iconv.encodingExists(encoding)) return encoding;
  throw failure(`${name} names an unknown encoding, ${quoted(text)}`, 'Write one such as UTF-8 or 1252 in it.');
}

/** Where nothing is stated, text that is not UTF-8 is taken as Windows-1252. */
function decoderFor(stated: string | undefined, languageDriver: number): Decode {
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
