// A definition to its conversion, or to a refusal that names it.

import { failure } from '../../messages/errors.js';
import { type Conversion, conversionFrom, converter } from './conversion.js';
import { nameOfSystem, readSystem } from './read-system.js';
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
