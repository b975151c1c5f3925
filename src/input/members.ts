// Which members of a zip archive are read.

import { HotspotError } from '../base/errors.js';
import type { InputOptions, Needs } from './columns/columns.js';
import { whichLayer } from './formats/format.js';
import { inspect, isDocument } from './inspect.js';
import { text } from './recognise.js';
import { firstBytesOf } from './sources/bytes.js';
import type { Source, ZipMember } from './sources/source.js';
import type { Sources } from './sources/sources.js';

/** What a task looks for in an archive. */
interface Wanted {
  layer?: string;
  /** The member's columns as one text, or nothing if it holds something else, as zones where points are wanted. */
  columnsOf(member: ZipMember): Promise<string | undefined>;
  /** Whether `layer` may pick a member that holds something else. If not, it was meant for the task's other file. */
  takesAnyNamed: boolean;
}

/** The files that a path stands for, with the chosen members in place of each archive. */
export async function dataSources(sources: Sources, path: string, wanted: Wanted): Promise<Source[]> {
  const found: Source[] = [];
  for (const source of await sources.list(path)) {
    const members = await sources.membersOf(source, path);
    found.push(...(members ? await chooseMembers(source.name, members, wanted) : [source]));
  }
  return found;
}

export function pointSources(sources: Sources, path: string, options: InputOptions, needs: Needs): Promise<Source[]> {
  // Thousands of members may have one header.
  const columnsByHeader = new Map<string, string>();
  const columnsOf = async (member: ZipMember) => {
    const start = await firstBytesOf(member);
    const [firstLine] = start.toString().split('\n', 1);
    if (columnsByHeader.has(firstLine)) return columnsByHeader.get(firstLine);

    const inspecting = inspect([member], options, { ...needs, takesPolygons: true }).then(([file]) => file);
    if (await isDocument(member, inspecting)) {
      sources.passOver(path, [member.name]);
      return undefined;
    }
    const file = await inspecting;
    if (!file || file.holdsPolygons) return undefined;
    const { names } = file.columns;
    const columns = JSON.stringify([file.file.format, names?.map((name) => name.toLowerCase()).sort()]);
    const isHeader = file.file.format === text.name && names?.every((name) => firstLine.includes(name));
    if (isHeader) columnsByHeader.set(firstLine, columns);
    return columns;
  };
  return dataSources(sources, path, { layer: options.layer, columnsOf, takesAnyNamed: !needs.zoneProperties });
}

async function chooseMembers(archive: string, members: ZipMember[], wanted: Wanted): Promise<ZipMember[]> {
  if (members.length === 1) return members;
  const { layer, takesAnyNamed } = wanted;
  const named = layer === undefined ? [] : membersNamed(members, layer);
  if (named.length === 1 && takesAnyNamed) return named;

  const ofNamed = await examine(named, wanted);
  const candidates = ofNamed.size > 0 ? ofNamed : await examine(members, wanted);
  const chosen = [...candidates.keys()];
  // Where none will do, reading one says why.
  if (chosen.length === 0) return named.length > 0 ? named : members.slice(0, 1);
  if (chosen.length === 1) return chosen;

  const paths = chosen.map(({ entry }) => entry.path);
  if (layer !== undefined && named.length === 0) throw whichLayer(archive, 'members', paths, layer);
  const outcomes = [...candidates.values()];
  if (new Set(outcomes).size === 1) return chosen;
  const errors = outcomes.filter((outcome) => outcome instanceof HotspotError);
  const { message } = whichLayer(archive, 'members that are not alike', paths, undefined);
  const reason = errors.length > 0 ? `\n  Not all can be read: ${errors[0].message}` : '';
  throw new HotspotError(message + reason);
}

/** Those that could be meant, each with its columns or with why it cannot be read. */
async function examine(members: ZipMember[], { columnsOf }: Wanted): Promise<Map<ZipMember, string | HotspotError>> {
  const outcomes = new Map<ZipMember, string | HotspotError>();
  for (const member of members) {
    try {
      const columns = await columnsOf(member);
      if (columns !== undefined) outcomes.set(member, columns);
    } catch (error) {
      if (!(error instanceof HotspotError)) throw error;
      outcomes.set(member, error);
    }
  }
  return outcomes;
}

/** By its path, or else by its name, with or without the extension, or by a folder that it is in. */
function membersNamed(members: ZipMember[], layer: string): ZipMember[] {
  const exact = members.filter(({ entry }) => entry.path === layer);
  if (exact.length > 0) return exact;
  const wanted = layer.toLowerCase().replace(/\/$/, '');
  return members.filter(({ entry }) => {
    const path = entry.path.toLowerCase();
    const name = path.slice(path.lastIndexOf('/') + 1);
    const spellings = [path, name].flatMap((text) => [text, text.replace(/\.\w+(\.gz)?$/, '')]);
    const namesLayerInside = [path, name].some((text) => wanted.startsWith(`${text}/`));
    return spellings.includes(wanted) || namesLayerInside || path.startsWith(`${wanted}/`);
  });
}
