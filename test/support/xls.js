// A workbook of Excel 97, which GDAL reads but does not write: BIFF8 records in a compound file.

import { packed } from './gis.js';

const SECTOR = 512;
/** A shorter stream would have to go into the mini stream. */
const STREAM_SECTORS = 8;
const END_OF_CHAIN = -2;

const record = (type, ...pieces) => Buffer.concat([packed('22', type, Buffer.concat(pieces).length), ...pieces]);
const beginning = (kind) => record(0x809, packed('222244', 0x600, kind, 0, 0, 0, 0));
const padded = (length, fill, ...pieces) => {
  const bytes = Buffer.alloc(length, fill);
  Buffer.concat(pieces).copy(bytes);
  return bytes;
};

function cell(value, row, column) {
  const place = packed('222', row, column, 0);
  if (typeof value === 'number') return record(0x203, place, Buffer.from(Float64Array.of(value).buffer));
  return record(0x204, place, packed('21', value.length, 0), Buffer.from(value));
}

function biff(rows) {
  const globals = (sheetStart) =>
    Buffer.concat([
      beginning(5),
      record(0x42, packed('2', 1200)),
      record(0xe0, Buffer.alloc(20)),
      record(0x85, packed('4211', sheetStart, 0, 1, 0), Buffer.from('A')),
      record(0xa),
    ]);
  const dimensions = record(0x200, packed('44222', 0, rows.length, 0, rows[0].length, 0));
  const cells = rows.flatMap((values, row) => values.map((value, column) => cell(value, row, column)));
  return Buffer.concat([globals(globals(0).length), beginning(0x10), dimensions, ...cells, record(0xa)]);
}

function directoryEntry(name, type, child, start, size) {
  const links = packed('211444', 2 * name.length + 2, type, 1, -1, -1, child);
  return padded(
    128,
    0,
    padded(64, 0, Buffer.from(name, 'utf16le')),
    links,
    Buffer.alloc(36),
    packed('44', start, size),
  );
}

export function xlsOf(rows) {
  const signature = padded(24, 0, Buffer.from('d0cf11e0a1b11ae1', 'hex'));
  const sizes = padded(20, 0, packed('22222', 0x3e, 3, 0xfffe, 9, 6));
  const layout = packed('444444444', 1, 1, 0, 4096, END_OF_CHAIN, 0, END_OF_CHAIN, 0, 0);
  const chain = Array.from({ length: STREAM_SECTORS - 1 }, (_, index) => index + 3);
  const allocation = Buffer.from(Int32Array.of(-3, END_OF_CHAIN, ...chain, END_OF_CHAIN).buffer);
  const root = directoryEntry('Root Entry', 5, 1, END_OF_CHAIN, 0);
  const stream = directoryEntry('Workbook', 2, -1, 2, STREAM_SECTORS * SECTOR);
  return Buffer.concat([
    padded(SECTOR, 0xff, signature, sizes, layout),
    padded(SECTOR, 0xff, allocation),
    padded(SECTOR, 0, root, stream),
    padded(STREAM_SECTORS * SECTOR, 0, biff(rows)),
  ]);
}
