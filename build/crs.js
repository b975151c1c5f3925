// Boils ESRI's edition of the EPSG definitions down to the two files that src/input/crs/ reads.

import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, constants } from 'node:zlib';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const datumOf = ({ wkt }) => /DATUM\["([^"]*)"/.exec(wkt)[1];

function listed(kind) {
  return Object.values(readJson(`node_modules/@esri/proj-codes/pe_list_${kind}.json`))[0];
}

export function buildCrs(codesTarget, datumsTarget) {
  const { datums, refusedCodes } = readJson('build/datum-shifts/shifts.json');
  const geographic = listed('geogcs');
  const systems = [...geographic, ...listed('projcs')];
  const lines = systems.map(({ wkid, extent, wkt }) => {
    const area = refusedCodes.includes(wkid) ? 'refused' : areaOf(extent);
    return `${wkid}\t${area}\t${wkt}`;
  });
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
  writeFileSync(codesTarget, brotliCompressSync(`\n${lines.join('\n')}\n`, { params }));

  // A datum is also known by the names of the geographic systems on it.
  for (const datum of datums) {
    const onDatum = geographic.filter((system) => datumOf(system) === datum.names[0]);
    datum.names.push(...onDatum.flatMap(({ name, description }) => [name, description]));
  }
  writeFileSync(datumsTarget, JSON.stringify(datums));
}

/** In whole degrees. A system with several areas is given the whole globe. */
function areaOf(extents) {
  if (extents.length > 1) return [-180, -90, 180, 90];
  const [{ llon, slat, rlon, nlat }] = extents;
  return [Math.floor(llon), Math.floor(slat), Math.ceil(rlon), Math.ceil(nlat)];
}
