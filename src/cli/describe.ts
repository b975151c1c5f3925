// How an input is read, in words: for --dry-run and --verbose.

import { isoSeconds } from '../analysis/calendar.js';
import type { PointSet, SampledPoint } from '../engine/engine.js';
import { columnLabel, type TimeStyle } from '../input/columns/columns.js';
import type { FileReport } from '../input/formats/format.js';
import { counted } from '../messages/phrases.js';

const FILES_SHOWN = 3;
const POINTS_SHOWN = 5;

export function describeFiles({ path, files }: PointSet): string[] {
  if (files.length === 0) return [`${path}: no rows`];
  const byLayout = new Map<string, string[]>();
  for (const file of files) {
    const layout = layoutOf(file).join('\n  ');
    byLayout.set(layout, [...(byLayout.get(layout) ?? []), file.name]);
  }
  return [...byLayout].map(([layout, names]) => {
    const more = names.length > FILES_SHOWN ? ` and ${counted(names.length - FILES_SHOWN, 'more file')}` : '';
    return `${names.slice(0, FILES_SHOWN).join(', ')}${more}\n  ${layout}`;
  });
}

export async function describeFirstPoints(points: PointSet): Promise<string[]> {
  if (points.files.length === 0) return [];
  const { time, weight } = points.files[0].columns;
  const line = (point: SampledPoint) =>
    `    ${point.x}, ${point.y}${time ? `  ${isoSeconds(point.time)}` : ''}${weight === undefined ? '' : `  ${point.weight}`}`;
  return ['  first points (lon, lat):', ...(await points.first(POINTS_SHOWN)).map(line)];
}

function layoutOf({ description, columns, projected }: FileReport): string[] {
  const { names, position, time, weight } = columns;
  const column = (index: number) =>
    names ? `${columnLabel(names, index)} (column ${index + 1})` : `column ${index + 1}`;
  const entries = {
    format: `${description}${names ? '' : ', no header'}${position.decimalComma ? ', decimal commas' : ''}`,
    ...(position.kind === 'two columns'
      ? { longitude: column(position.lon), latitude: column(position.lat) }
      : { point: `${column(position.column)}, ${position.latitudeFirst ? 'latitude' : 'longitude'} first` }),
    units: projected && 'projected (metres or feet), not degrees',
    time:
      time &&
      `${column(time.column)}${time.clock === undefined ? '' : ` with ${column(time.clock.column)}`}${styleOf(time.style)}`,
    weight: weight === undefined ? undefined : column(weight),
  };
  return Object.entries(entries).flatMap(([name, text]) => (text ? `${`${name}:`.padEnd(11)}${text}` : []));
}

function styleOf(style: TimeStyle): string {
  if (style.kind === 'pattern') return `, as ${style.pattern}`;
  if (style.kind === 'text') return style.order === 'none' ? '' : `, ${style.order}`;
  return `, ${['', 'milli', 'micro', 'nano'][Math.round(Math.log10(style.perSecond) / 3)]}seconds since 1970`;
}
