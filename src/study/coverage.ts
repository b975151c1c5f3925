// What is said about the points that a cube leaves out.

import type { Coverage } from '../analysis/cube/binning.js';
import { failure } from '../base/errors.js';
import { counted, grouped, listed, quoted } from '../base/phrases.js';
import type { PointSet } from '../engine/engine.js';
import { compareLabels } from '../input/zones/zones.js';
import type { Context } from './context.js';
import type { Zoning } from './open.js';
import type { Limits } from './period.js';

const IDS_SHOWN = 5;

export function whereOutsidersLie({ outsideExtent }: Coverage): string {
  const [west, south, east, north] = outsideExtent.map((degrees) => Number(degrees.toFixed(4)));
  return Number.isFinite(west) ? `from longitude ${west} to ${east} and latitude ${south} to ${north}` : 'at 0,0';
}

export function noteOutsidePeriod(context: Context, { outsidePeriod }: Coverage, given: Limits, chosen: Limits): void {
  if (outsidePeriod === 0) return;
  const causes: string[] = [];
  if (given.from !== undefined || given.to !== undefined) causes.push('outside --from and --to');
  if (chosen.from !== given.from || chosen.to !== given.to) causes.push('with stray dates');
  context.note(`left out ${counted(outsidePeriod, 'point')} ${causes.join(' or ')}`);
}

export function checkSomeInPeriod(path: string, { kept, outsidePeriod }: Coverage): void {
  if (kept > 0 || outsidePeriod === 0) return;
  throw failure(`${path}: no point is in the period given by --from and --to`, 'See the times with --dry-run.');
}

export function reportOutsideBounds(context: Context, { path, tally }: PointSet, coverage: Coverage): void {
  if (coverage.kept === 0 && tally.outside > 0) {
    throw failure(`${path}: no point is inside the polygons of --bounds`, 'See where both lie with --dry-run.');
  }
  if (coverage.kept === 0) {
    throw failure(
      `${path}: no point is inside --bounds. They lie ${whereOutsidersLie(coverage)}`,
      'Bounds are longitude,latitude,longitude,latitude.',
    );
  }
  if (coverage.outsideArea > 0) context.note(`left out ${counted(coverage.outsideArea, 'point')} outside --bounds`);
}

export function reportUnmatched(
  context: Context,
  points: PointSet,
  { path: zonesPath, space, lacking }: Pick<Zoning, 'path' | 'space' | 'lacking'>,
  coverage: Coverage,
): void {
  const { kept, outsideArea, unknownIds } = coverage;
  if (outsideArea === 0) return;
  const commonest = [...unknownIds].sort(
    ([oneId, one], [otherId, other]) => other - one || compareLabels(oneId, otherId),
  );
  const ids = listed(
    commonest.slice(0, IDS_SHOWN + 1).map(([id, rows]) => `${shownId(id)} (${grouped(rows)})`),
    IDS_SHOWN,
  );
  if (kept > 0) {
    const where = lacking === undefined ? 'in no zone' : `outside the zones that have ${quoted(lacking)}`;
    context.note(`left out ${counted(outsideArea, 'row')} ${where}${ids && `, most often with the id ${ids}`}`);
    return;
  }
  if (!space.zoneOfId) {
    throw failure(
      `no point of ${points.path} lies in a zone of ${zonesPath}. They lie ${whereOutsidersLie(coverage)}`,
      'Check with --dry-run that longitude is read first, and that the zones are those of this place.',
    );
  }
  const keys = listed([...space.zoneOfId.keys()].slice(0, IDS_SHOWN + 1).map(shownId), IDS_SHOWN);
  throw failure(
    `no id in ${points.path} matches a zone of ${zonesPath}: the rows have ${ids}, and the zones ${keys}`,
    'Name the column of ids with --zone-id, and the property that it matches with --zone-key.',
  );
}

function shownId(id: string): string {
  return /^\w{1,40}$/.test(id) ? id : quoted(id);
}
