// A definition to its conversion, or to a refusal that names it.

import { promises as files } from 'node:fs';
import { failure, reasonOf } from '../../base/errors.js';
import { quoted } from '../../base/phrases.js';
import { type Conversion, conversionFrom, converter } from './conversion.js';
import { isDefinition, MOST_CHARACTERS, nameOfSystem, readSystem } from './read-system.js';
import { type CoordinateSystem, UnusableSystem } from './system.js';

export interface UsableSystem {
  name: string;
  /** Missing for WGS 84 and its equals. */
  conversion?: Conversion;
  area?: CoordinateSystem['area'];
}

/** `owner` is the file or option that states the system. */
export function usableSystem(definition: string, owner: string, remedy: string): UsableSystem {
  const name = nameOfSystem(definition);
  try {
    const system = readSystem(definition);
    const conversion = conversionFrom(system);
    if (conversion) checkAcceptance(conversion);
    return { name, conversion, area: system.area };
  } catch (error) {
    if (!(error instanceof UnusableSystem)) throw error;
    throw failure(`${owner}: the coordinate system ${name} cannot be converted, because ${error.message}`, remedy);
  }
}

function checkAcceptance(conversion: Conversion): void {
  try {
    converter(conversion);
  } catch {
    throw new UnusableSystem('its parameters make no projection');
  }
}

export function convertWithGdal(file: string): string {
  return `Convert the file with GDAL, unpacking any zip first: ogr2ogr -t_srs EPSG:4326 degrees.geojson ${file}`;
}

// The value of --crs: a definition, or the path of a file that holds one.

const FORMS = 'Give an EPSG code such as EPSG:2263, a PROJ string, or the path of a .prj file.';
const REMEDY = [
  'Give a PROJ string that states its shift with +towgs84, or convert the points with GDAL. For CSV with columns X and Y:',
  '  ogr2ogr -s_srs SYSTEM -t_srs EPSG:4326 -oo X_POSSIBLE_NAMES=X -oo Y_POSSIBLE_NAMES=Y -oo KEEP_GEOM_COLUMNS=NO -lco GEOMETRY=AS_XY degrees.csv points.csv',
].join('\n  ');

export async function readCrsOption(option: string): Promise<UsableSystem> {
  const definition = isDefinition(option.trim()) ? option : await readDefinition(option);
  return usableSystem(definition, '--crs', REMEDY);
}

async function readDefinition(path: string): Promise<string> {
  const refusal = (reason: string) => failure(`--crs: ${quoted(path)} is no coordinate system, and ${reason}`, FORMS);
  const unreadable = (error: unknown) => {
    throw refusal(`cannot be read as a file: ${reasonOf(error)}`);
  };
  const found = await files.stat(path).catch(unreadable);
  if (!found.isFile() || found.size > MOST_CHARACTERS) throw refusal('is not a file of at most 64 KB');
  const text = await files.readFile(path, 'utf8').catch(unreadable);
  if (!isDefinition(text.trim())) throw refusal('does not hold one');
  return text;
}
