// Writes shifts.json: for each datum, the one of PROJ's shifts that agrees with PROJ wherever the datum is used.
// Arguments: the output of ask-proj.py, from one or more versions of PROJ, the newest first.
//
// After updating proj4 or @esri/proj-codes, derive the table anew and check every code:
//
//     python3 build/datum-shifts/ask-proj.py > answers.ndjson    # needs pyproj
//     node build/datum-shifts/derive.js answers.ndjson
//     npm run build && node build/datum-shifts/check.js answers.ndjson
//
// The table holds for PROJ 9.5.1 and 9.1.1. Where PROJ knows no shift for a spot, such as the sea at a corner of a
// grid's area, it shifts nothing, and hotspot applies the shift of the rest of the area.

import { writeFileSync } from 'node:fs';
import { crs, isBallpark, isShifted, readSweep, unlessRefused, worstError } from './sweep.js';

/** The promise is 5 m. The rest is kept for the places between the points that were asked. */
const MOST_METRES = 4.5;
/** With PROJ's own shift, a greater error means that the definitions differ. */
const MOST_PROJECTION_METRES = 2;
const RADIANS_PER_ARC_SECOND = Math.PI / 648_000;

/** The Helmert shift that a pipeline amounts to. Nothing, if it has another kind. */
function shiftOf(pipeline) {
  if (/gridshift|geogoffset|deformation|molodensky|tinshift/.test(pipeline)) return undefined;
  const steps = pipeline.split('step').filter((step) => /proj=(helmert|molobadekas)/.test(step));
  if (steps.length === 0) return 'none';
  // The angles are so small that shifts add up.
  const shifts = steps.map(helmertOf);
  const sum = shifts[0].map((_, index) => shifts.reduce((total, shift) => total + shift[index], 0));
  const rounded = sum.map((value, index) => Number(value.toFixed(index < 3 ? 3 : 5)));
  return (rounded.slice(3).some(Boolean) ? rounded : rounded.slice(0, 3)).join();
}

function helmertOf(step) {
  const term = (name) => Number(new RegExp(` ${name}=(\\S+)`).exec(step)?.[1] ?? 0);
  const sense = step.includes('coordinate_frame') ? -1 : 1;
  const rotations = ['rx', 'ry', 'rz'].map((name) => sense * term(name));
  // Molodensky-Badekas rotates and scales about a pivot, which a translation makes up for.
  const [rx, ry, rz] = rotations.map((angle) => angle * RADIANS_PER_ARC_SECOND);
  const [px, py, pz] = ['px', 'py', 'pz'].map(term);
  const scale = term('s') / 1e6;
  const translations = [
    term('x') - (scale * px - rz * py + ry * pz),
    term('y') - (scale * py + rz * px - rx * pz),
    term('z') - (scale * pz - ry * px + rx * py),
  ];
  const direction = step.includes(' inv ') ? -1 : 1;
  return [...translations, ...rotations, term('s')].map((value) => direction * value);
}

function errorWith(shift, system, rows) {
  const numbers = shift === 'none' ? [] : shift.split(',').map(Number);
  return worstError(crs.conversionFrom({ ...system, shift: numbers }), rows);
}

function projectsAlike(system, { rows, pipelines }) {
  const shifts = [...pipelines.map(shiftOf).entries(), [-1, 'none']];
  return shifts.every(([index, shift]) => {
    const shifted = rows.filter((row) => row[4] === index);
    return shift === undefined || errorWith(shift, system, shifted) <= MOST_PROJECTION_METRES;
  });
}

/** Codes with one fingerprint cannot be told apart in a .prj file, so they are judged together. */
function groupByDatum(sweep, refusedCodes) {
  const datums = new Map();
  for (const { code, wkt, reports } of sweep) {
    const system = unlessRefused(() => crs.readSystem(wkt));
    if (!system || !unlessRefused(() => [crs.conversionFrom({ ...system, shift: [] })])) continue;
    const coded = reports.flatMap((report) => report.coded ?? []);
    const asPrj = reports.flatMap((report) => report.prj ?? []);
    const all = [...coded, ...asPrj];
    const alike = all.filter((answers) => answers.rows.length > 0 && projectsAlike(system, answers));
    const isDefinedAlike = alike.length > 0 && coded.every((answers) => alike.includes(answers));
    const isShiftedAlike = coded.length === 0 || isShifted(coded) || !isShifted(all);
    if (!isDefinedAlike || !isShiftedAlike) refusedCodes.push(code);

    const [name] = system.datumNames;
    if (!datums.has(name)) datums.set(name, { names: new Set([name]), ellipsoid: system.ellipsoid, groups: new Map() });
    const { names, groups } = datums.get(name);
    // ESRI puts some projected systems on another datum than EPSG does.
    const epsgNames = system.projection || !isDefinedAlike ? [] : reports.flatMap((report) => report.datum ?? []);
    for (const epsgName of epsgNames) names.add(epsgName);
    const key = crs.fingerprint(system);
    if (!groups.has(key)) groups.set(key, { code, system, answers: [], isDisputed: false });
    const group = groups.get(key);
    group.answers.push(...alike);
    group.isDisputed ||= asPrj.some((answers) => !alike.includes(answers));
  }
  return datums;
}

const shiftedRows = ({ answers }) => answers.flatMap(({ rows }) => rows.filter((row) => !isBallpark(row)));

/** A system that lies mostly where PROJ knows no shift cannot borrow one from elsewhere. */
function isMostlyShifted({ answers }) {
  return answers.some(({ rows }) => rows.filter(isBallpark).length < rows.length / 2);
}

/** The shift that PROJ used most among those that are near enough. None at all is cheaper, so it goes first. */
function bestShift(groups) {
  const uses = new Map([['none', Infinity]]);
  for (const { rows, pipelines } of groups.flatMap(({ answers }) => answers)) {
    const shifts = pipelines.map(shiftOf);
    for (const shift of rows.flatMap((row) => shifts[row[4]] ?? [])) uses.set(shift, (uses.get(shift) ?? 0) + 1);
  }
  const candidates = [...uses.keys()].sort((one, other) => uses.get(other) - uses.get(one));
  const fits = (shift) => groups.every((group) => errorWith(shift, group.system, shiftedRows(group)) <= MOST_METRES);
  return candidates.find(fits) ?? 'refused';
}

/** Nothing, where hotspot's rule for an unlisted datum gives the right answer. */
function entryFor({ names, ellipsoid, groups }) {
  const all = [...groups.values()];
  if (all.every((group) => shiftedRows(group).length === 0)) return undefined;
  const shift = bestShift(all);
  const needsNone = shift === 'none' && crs.isUnshifted(ellipsoid);
  if (needsNone) return undefined;

  const exceptions = {};
  for (const group of all) {
    let own = shift;
    if (group.isDisputed || !isMostlyShifted(group)) own = 'refused';
    else if (shift === 'refused') own = bestShift([group]);
    if (own !== shift) exceptions[own] = [...(exceptions[own] ?? []), group.code];
  }
  const distinctNames = new Map([...names].reverse().map((name) => [crs.plainName(name), name]));
  const [esriName] = names;
  const otherNames = [...distinctNames.values()].filter((name) => name !== esriName);
  const hasExceptions = Object.keys(exceptions).length > 0;
  return { names: [esriName, ...otherNames], shift, exceptions: hasExceptions ? exceptions : undefined };
}

const refusedCodes = [];
const datums = groupByDatum(readSweep(process.argv.slice(2)), refusedCodes);
const lines = [...datums.values()].flatMap((datum) => JSON.stringify(entryFor(datum)) ?? []);
const json = `{"refusedCodes":${JSON.stringify(refusedCodes)},\n"datums":[\n${lines.join(',\n')}\n]}\n`;
writeFileSync('build/datum-shifts/shifts.json', json);
