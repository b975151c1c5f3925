// Holds every code, in every notation, to the output of ask-proj.py. Build first. Fails if any is over 5 m off.

import { crs, isBallpark, isShifted, readSweep, unlessRefused, worstError } from './sweep.js';

const MOST_METRES = 5;
const WRITTEN_BY_PROJ = ['WKT 1 from PROJ', '.prj from PROJ', 'WKT 2', 'PROJJSON'];

/** Codes that differ from PROJ in some notation, for a reason that is understood. */
const EXPLAINED = {
  'WKT 1 loses spherical formulas or turned axes, so PROJ reads its own text as hotspot does': [3973, 3974, 8352],
  'PROJ reads this .prj as if it were at the other pole': [9354],
  'points far from the central meridian cannot be converted, and are unreadable': [53021, 54021],
  'PROJ shifts this datum, but not under these names': [102591, 102592, 104025, 104026],
};

const outcomes = {};

/** Where PROJ knows no shift for a spot, but does for others, its unshifted answer is no standard. */
function judge(notation, code, definition, answers) {
  const rows = answers.flatMap((answer) => answer?.rows ?? []);
  if (Object.values(EXPLAINED).flat().includes(code)) return;
  if (!definition || rows.length === 0) return;
  outcomes[notation] ??= { converted: new Set(), refused: new Set(), wrong: new Set(), worst: 0 };
  const outcome = outcomes[notation];
  const usable = unlessRefused(() => ({ conversion: crs.conversionFrom(crs.readSystem(definition)) }));
  if (!usable) {
    outcome.refused.add(code);
    return;
  }
  const shifted = rows.filter((row) => !isBallpark(row));
  const error = worstError(usable.conversion, shifted.length > 0 ? shifted : rows);
  outcome[error <= MOST_METRES ? 'converted' : 'wrong'].add(code);
  outcome.worst = Math.max(outcome.worst, error);
  if (error > MOST_METRES) console.error(`${code} as ${notation}: ${error.toFixed(1)} m off`);
}

for (const { code, wkt, reports } of readSweep(process.argv.slice(2))) {
  const coded = reports.map((report) => report.coded);
  const asPrj = reports.map((report) => report.prj);
  // PROJ does not know all of ESRI's names for datums, and then shifts nothing.
  const shiftedOf = (first, second) => (isShifted(first) || !isShifted(second) ? first : second);
  judge('code', code, String(code), coded.some(Boolean) ? coded : asPrj);
  judge('.prj from ESRI', code, wkt, shiftedOf(asPrj, coded));
  for (const report of reports) {
    const answers = shiftedOf([report.coded], [...coded, ...asPrj]);
    for (const [index, text] of (report.texts ?? []).entries()) judge(WRITTEN_BY_PROJ[index], code, text, answers);
  }
}

for (const [notation, { converted, refused, wrong, worst }] of Object.entries(outcomes)) {
  const counts = `${converted.size} converted, ${refused.size} refused, ${wrong.size} wrong`;
  console.log(`${notation}: ${counts}; at worst ${worst.toFixed(2)} m`);
  if (wrong.size > 0) process.exitCode = 1;
}
