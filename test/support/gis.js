// Test files in the formats of GIS programs and spreadsheets.

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { Sources } from '../../src/input/sources/sources.ts';
import { readZoneFile } from '../../src/input/zones/file.ts';
import { folderWith, hotspot, needing } from './run.js';

export const describeGdal = (title, body) => describe(`${title} (needs GDAL)`, needing('ogr2ogr'), body);

export const countAll = (path, ...options) => ['-', 'rangequery', path, '-180,-90,180,90', '--count', ...options];

/** The message of a run that has to fail. */
export function refusal(args, options) {
  const { status, stderr } = hotspot(args, options);
  expect(status, stderr).toBe(1);
  return stderr;
}

export function ogr2ogr(...args) {
  const { status, stderr } = spawnSync('ogr2ogr', args, { encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}

/** Has GDAL write `name`, in a new folder, from CSV whose geometry is in a column `WKT`. */
export function written(name, csv, ...options) {
  const path = join(folderWith(), name);
  addLayer(path, csv, ...options);
  return path;
}

export function addLayer(path, csv, ...options) {
  const input = join(folderWith({ 'layer.csv': csv }), 'layer.csv');
  ogr2ogr(path, input, '-oo', 'AUTODETECT_TYPE=YES', '-oo', 'KEEP_GEOM_COLUMNS=NO', ...options);
}

export function filesOf(folder, prefix = '') {
  return Object.fromEntries(readdirSync(folder).map((name) => [prefix + name, readFileSync(join(folder, name))]));
}

export async function layerAt(path, options = {}) {
  const sources = new Sources();
  try {
    return await readZoneFile(sources, path, options, () => {});
  } finally {
    sources.close();
  }
}

/** Whole numbers of the given lengths, little-endian. */
export function packed(lengths, ...values) {
  const pieces = values.map((value, index) => Buffer.from(Uint32Array.of(value).buffer, 0, Number(lengths[index])));
  return Buffer.concat(pieces);
}

/** A zip archive of members with any names. `stated` overrides what it says of each. */
export function zipOf(files, stated = {}) {
  const members = [];
  const directory = [];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const { flags = 0, method = 8, size = bytes.length } = stated;
    const data = method === 0 ? bytes : deflateRawSync(bytes);
    const checksum = gzipSync(bytes).subarray(-8).readUInt32LE(0);
    const header = packed('222444422', 20, flags, method, 0, checksum, data.length, size, name.length, 0);
    members.push(Buffer.from('PK\x03\x04'), header, name, data);
    directory.push(Buffer.from('PK\x01\x02\x14\0'), header, packed('22244', 0, 0, 0, 0, offset), name);
    offset += 4 + header.length + name.length + data.length;
  }
  const count = Object.keys(files).length;
  const end = packed('422442', 0, count, count, Buffer.concat(directory).length, offset, 0);
  return Buffer.concat([...members, ...directory, Buffer.from('PK\x05\x06'), end]);
}

/** The parts of a workbook. Styles 1 to 4 are a date, a date and time, a time of day, and an amount. */
export function workbookParts(sheets, { properties = '', strings = [] } = {}) {
  const names = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="a/${type}" Target="${target}"/>`;
  const links = names.map((_, index) => link(`r${index}`, 'worksheet', `/xl/worksheets/${index}.xml`));
  const formats = String.raw`<numFmt numFmtId="164" formatCode="dd/mm/yy\ hh:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/>`;
  const styles = [0, 14, 164, 20, 165].map((id) => `<xf numFmtId="${id}"/>`).join('');
  const listed = names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`).join('');
  const contents = names.map((name, index) => [
    `xl/worksheets/${index}.xml`,
    `<x:worksheet><x:sheetData>${sheets[name]}</x:sheetData></x:worksheet>`,
  ]);
  return {
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}${link('s', 'styles', 'styles.xml')}${link('t', 'sharedStrings', 'text.xml')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles}</cellXfs></styleSheet>`,
    'xl/text.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    ...Object.fromEntries(contents),
  };
}

/** A cell is a number, text, `[number, style]`, or its own XML. */
export function sheetRow(line, ...cells) {
  const xml = (cell) => {
    if (Array.isArray(cell)) return `<c s="${cell[1]}"><v>${cell[0]}</v></c>`;
    if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
    return cell.startsWith('<c') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  return `<row r="${line}">${cells.map(xml).join('')}</row>`;
}
