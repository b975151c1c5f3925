// Whether a file is text, and in which encoding, told by its first bytes and never by its name.

// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them

import { failure } from '../../../messages/errors.js';
import { refuseOtherKinds } from './other-kinds.js';

const SNIFF_BYTES = 4096;
/** Text has at most one control character in this many bytes. */
const BYTES_PER_CONTROL = 20;

/** The encoding to convert from, if any. Refuses what is not text. */
export function textEncoding(name: string, bytes: Buffer, stated: string | undefined): string | undefined {
  const start = bytes.subarray(0, SNIFF_BYTES);
  const text = start.toString('latin1');
  refuseOtherKinds(name, text);
  const encoding = utf16Kind(text) ?? (stated === 'utf-8' ? undefined : stated);
  const controls = text.match(/[\0-\x08\x0e-\x19\x1c-\x1e]/g)?.length ?? 0;
  if (!encoding?.startsWith('utf-16') && controls > text.length / BYTES_PER_CONTROL) {
    throw failure(
      `${name} is a binary file`,
      'Give delimited text, Parquet, GeoJSON, a .shp, a GeoPackage, an .xlsx, or a zip of one.',
    );
  }
  return encoding;
}

/** Told by a byte order mark, or by ASCII characters that alternate with zeros. */
function utf16Kind(text: string): string | undefined {
  if (/^(\xff\xfe(?!\0\0)|([\t-~]\0){4})/.test(text)) return 'utf-16le';
  return /^(\xfe\xff|(\0[\t-~]){4})/.test(text) ? 'utf-16be' : undefined;
}
