// dBASE tables: a header that describes the fields, then records of one length, all as padded text.

import type { ByteStream } from './byte-stream.js';
import { type Decode, decoderFor } from './code-page.js';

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

export async function readDbfHeader(stream: ByteStream, encoding: string | undefined): Promise<DbfHeader> {
  const header = await stream.take(HEADER_BYTES);
  const headerBytes = header.readUInt16LE(8);
  const recordBytes = header.readUInt16LE(10);
  if (headerBytes < HEADER_BYTES) throw stream.damaged('not a dBASE table');
  const decode = decoderFor(encoding, header[29]);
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
