// What is said about the rows that are in no zone.

import type { Coverage } from '../../analysis/cube/binning.js';
import type { ZoneSpace } from '../../analysis/cube/zone-places.js';
import { failure } from '../../base/errors.js';
import { counted, grouped, listed, quoted } from '../../base/phrases.js';
import type { PointSet } from '../../engine/engine.js';
import type { Context } from '../context.js';
import { whereOutsidersLie } from '../coverage.js';
import { compareLabels } from './order.js';

const IDS_SHOWN = 5;

export function reportUnmatched(
  context: Context,
  points: PointSet,
  zonesPath: string,
  space: ZoneSpace,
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
    context.note(`left out ${counted(outsideArea, 'row')} in no zone${ids && `, most often with the id ${ids}`}`);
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
