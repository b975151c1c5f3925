// Whether a file is text, and in which encoding, told by its first bytes and never by its name.

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them

import { failure } from '../../../messages/errors.js';

const SNIFF_BYTES = 4096;
/** Text has at most one control character in this many bytes. */
const BYTES_PER_CONTROL = 20;
const SAVE_AS_CSV = 'Save the sheet as CSV.';
const UNPACK = 'Unpack it first, or pipe it in with - as the path. Only gzip is read as it is.';
const CONVERT = 'Convert it to CSV, for instance with: ogr2ogr -f CSV -lco GEOMETRY=AS_XY points.csv FILE';

const REFUSED: [signature: RegExp, what: string, remedy: string][] = [
  [/^PK\x03\x04.*(\[Content_Types\]|xl\/|opendocument|_rels\/|docProps\/)/s, 'a workbook', SAVE_AS_CSV],
  [/^\xd0\xcf\x11\xe0/, 'an Excel workbook', SAVE_AS_CSV],
  [/^PK(\x03\x04|\x05\x06)/, 'a zip archive', UNPACK],
  [/^.{257}ustar/s, 'a tar archive', UNPACK],
  [/^(BZh\d1AY|\x28\xb5\x2f\xfd|\xfd7zXZ|7z\xbc\xaf)/, 'compressed in a way other than gzip', UNPACK],
  [/^(SQLite format 3|\0\0\x27\x0a)/, 'a GeoPackage or a shapefile', CONVERT],
  [/^\s*<[!?a-z]/i, 'a web page or XML', 'Check that the download gave the data, as CSV.'],
];

export function isJson(start: Buffer): boolean {
  return /^\s*(\[\s*)?\{/.test(start.toString('utf8', 0, SNIFF_BYTES));
}

/** The encoding to convert from, if any. Refuses what is not text. */
export function textEncoding(name: string, bytes: Buffer, stated: string | undefined): string | undefined {
  const start = bytes.subarray(0, SNIFF_BYTES);
  const text = start.toString('latin1');
  for (const [signature, what, remedy] of REFUSED) {
    if (signature.test(text)) throw failure(`${name} is ${what}`, remedy);
  }
  const encoding = utf16Kind(text) ?? (stated === 'utf-8' ? undefined : stated);
  const controls = text.match(/[\0-\x08\x0e-\x19\x1c-\x1e]/g)?.length ?? 0;
  if (!encoding?.startsWith('utf-16') && controls > text.length / BYTES_PER_CONTROL) {
    throw failure(`${name} is a binary file`, 'Give CSV or other delimited text, plain or gzipped, or Parquet.');
  }
  return encoding;
}

/** Told by a byte order mark, or by ASCII characters that alternate with zeros. */
function utf16Kind(text: string): string | undefined {
  if (/^(\xff\xfe(?!\0\0)|([\t-~]\0){4})/.test(text)) return 'utf-16le';
  return /^(\xfe\xff|(\0[\t-~]){4})/.test(text) ? 'utf-16be' : undefined;
}
