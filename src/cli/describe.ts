// How an input is read, in words: for --dry-run and --verbose.

import { boxAround } from '../analysis/geometry/geometry.js';
import { isoSeconds } from '../base/calendar.js';
import { counted } from '../base/phrases.js';
import type { PointSet, SampledPoint } from '../engine/engine.js';
import { columnLabel, type TimeStyle, timeColumns } from '../input/columns/columns.js';
import { zoneIdOfCode } from '../input/columns/values/zone-id.js';
import type { FileReport } from '../input/formats/format.js';
import type { ZoneFile } from '../input/zones/file.js';

const FILES_SHOWN = 3;
const POINTS_SHOWN = 5;
const LABEL_WIDTH = 11;
/** Each is a thousandth of the one before. */
const EPOCH_UNITS = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];

export function describeFiles({ path, files }: PointSet): string[] {
  if (files.length === 0) return [`${path}: no rows`];
  const namesByLayout = new Map<string, string[]>();
  for (const file of files) {
    const layout = layoutOf(file).join('\n  ');
    const names = namesByLayout.get(layout) ?? [];
    names.push(file.name);
    namesByLayout.set(layout, names);
  }
  return [...namesByLayout].map(([layout, names]) => `${fileList(names)}\n  ${layout}`);
}

function fileList(names: string[]): string {
  const shown = names.slice(0, FILES_SHOWN).join(', ');
  if (names.length <= FILES_SHOWN) return shown;
  return `${shown} and ${counted(names.length - FILES_SHOWN, 'more file')}`;
}

export async function describeFirstPoints(points: PointSet): Promise<string[]> {
  if (points.files.length === 0) return [];
  const { position, time, weight } = points.files[0].columns;
  const hasIds = position.kind === 'zone id';
  const lineOf = (point: SampledPoint) => {
    const fields = [hasIds ? zoneIdOfCode(point.x) : `${point.x}, ${point.y}`];
    if (time) fields.push(isoSeconds(point.time));
    if (weight !== undefined) fields.push(String(point.weight));
    return `    ${fields.join('  ')}`;
  };
  const firstPoints = await points.first(POINTS_SHOWN);
  return [hasIds ? '  first zone ids:' : '  first points (lon, lat):', ...firstPoints.map(lineOf)];
}

export function describeZones(path: string, { rectangles, features }: ZoneFile): string[] {
  const count = rectangles ? counted(rectangles.labels.length, 'rectangle') : counted(features.length, 'polygon');
  const positions = rectangles ? [rectangles.corners] : features.flatMap(({ polygons }) => polygons.flat());
  const [west, south, east, north] = boxAround(positions).map((degrees) => Number(degrees.toFixed(5)));
  const lines = [path, `  ${labelled('zones', count)}`];
  if (west <= east) lines.push(`  ${labelled('extent', `${west}, ${south} to ${east}, ${north} (lon, lat)`)}`);
  return lines;
}

function labelled(label: string, text: string): string {
  return `${label}:`.padEnd(LABEL_WIDTH) + text;
}

function layoutOf({ description, columns, projected, system }: FileReport): string[] {
  const { names, position, time, weight } = columns;
  const lines: string[] = [];
  const addLine = (label: string, text: string) => lines.push(labelled(label, text));
  const column = (index: number) => {
    const numbered = `column ${index + 1}`;
    return names ? `${columnLabel(names, index)} (${numbered})` : numbered;
  };

  const format = [description];
  if (!names) format.push('no header');
  if (position.decimalComma) format.push('decimal commas');
  addLine('format', format.join(', '));

  if (position.kind === 'two columns') {
    addLine('longitude', column(position.lon));
    addLine('latitude', column(position.lat));
  } else if (position.kind === 'zone id') {
    addLine('zone id', column(position.column));
  } else {
    const firstAxis = position.latitudeFirst ? 'latitude' : 'longitude';
    addLine('point', `${column(position.column)}, ${firstAxis} first`);
  }
  if (system) addLine('system', system.isConverted ? `${system.name}, converted to WGS 84 degrees` : system.name);
  if (projected) addLine('units', 'projected (metres or feet), not degrees');
  if (time) {
    addLine('time', `${timeColumns(time).map(column).join(' with ')}${styleOf(time.style)}`);
  }
  if (time?.zone) addLine('clock', `${time.zone}, for the times that are in UTC or have an offset`);
  if (weight) addLine('weight', `${column(weight.column)}${weight.decimalComma ? ', decimal commas' : ''}`);
  const { address = [], kind } = columns.describing ?? {};
  if (address.length > 0) addLine('address', address.map(column).join(' & '));
  if (kind !== undefined) addLine('kind', column(kind));
  return lines;
}

function styleOf(style: TimeStyle): string {
  if (style.kind === 'pattern') return `, as ${style.pattern}`;
  if (style.kind === 'text') return style.order === 'none' ? '' : `, ${style.order}`;
  if (style.kind === 'parts') return '';
  if (style.kind === 'day number') return ", a spreadsheet's day numbers";
  const unit = EPOCH_UNITS[Math.round(Math.log10(style.perSecond) / 3)];
  return `, ${unit} since 1970`;
}
