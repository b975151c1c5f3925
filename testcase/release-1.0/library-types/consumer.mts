// Uses every export, option and column of 1.0. It is only compiled.

import {
  distanceJoinQuery,
  distanceQuery,
  emergingAnalysis,
  HotspotError,
  hotCellAnalysis,
  hotSpotAnalysis,
  hotZoneAnalysis,
  type ReadOptions,
  rangeJoinQuery,
  rangeQuery,
  stContains,
  stWithin,
} from 'hotspot';

type Numbers<Name extends string> = Record<Name, number>;
type Kind = 'new' | 'consecutive' | 'sporadic' | 'oscillating';
type LastingKind = 'intensifying' | 'persistent' | 'diminishing' | 'historical';
type Pattern = `${Kind | LastingKind} ${'hot' | 'cold'}` | 'none';

const read: ReadOptions = {
  lon: 'x',
  lat: 2,
  point: 3,
  pointOrder: 'lat,lon',
  time: 'when',
  timeFormat: 'yyyy-MM',
  delimiter: ';',
  encoding: 'utf-8',
  strict: true,
  onWarning: (message: string) => message.length,
};
const study = { ...read, cellSize: '1km', timeStep: '1w', bounds: '0,0,1,1', from: '', to: '', weight: 4, fdr: false };

export const truths: boolean[] = [stContains([0, 0, 1, 1], '0,0'), stWithin([0, 0], '1,1', '2km')];
export const zones: { zone: string; count: number }[] = await hotZoneAnalysis('points', 'zones', {
  ...read,
  includeEmpty: true,
  distinctZones: true,
  zoneName: 'name',
});
export const cells: Numbers<'x' | 'y' | 'z' | 'score'>[] = await hotCellAnalysis('points', {
  top: 'all',
  neighbors: 'grid',
});
export const spots: (Numbers<'x' | 'y' | 't' | 'lon' | 'lat' | 'value' | 'z' | 'p' | 'confidence'> & {
  start: string;
})[] = await hotSpotAnalysis('points', { ...study, top: 5, cold: true });
export const places: (Numbers<'x' | 'y' | 'lon' | 'lat' | 'trend_z' | 'trend_p' | 'hot_steps' | 'cold_steps'> & {
  pattern: Pattern;
})[] = await emergingAnalysis('points', { ...study, cellSize: 0.01, bounds: [0, 0, 1, 1] });

export async function withDerivedTypes(options: Parameters<typeof hotSpotAnalysis>[1]): Promise<number> {
  const rows: Awaited<ReturnType<typeof hotSpotAnalysis>> = await hotSpotAnalysis('points', options);
  const histories: Awaited<ReturnType<typeof emergingAnalysis>> = await emergingAnalysis('points');
  return rows[0].x + histories[0].y;
}

export const points: Numbers<'x' | 'y'>[][] = [
  await rangeQuery('points', [0, 0, 1, 1]),
  await distanceQuery('points', [0, 0], 1, read),
];
export const inBoxes: Numbers<'x' | 'y' | 'x1' | 'y1' | 'x2' | 'y2'>[] = await rangeJoinQuery('points', 'boxes');
export const pairs: Numbers<'x1' | 'y1' | 'x2' | 'y2'>[] = await distanceJoinQuery('points', 'others', '1km');
export const counts: number[] = [
  await rangeQuery('points', '0,0,1,1', { count: true }),
  await rangeJoinQuery('points', 'boxes', { count: true }),
  await distanceQuery('points', '0,0', '1km', { count: true }),
  await distanceJoinQuery('points', 'others', 1, { count: true }),
];

export const error: Error & { kind: 'usage' | 'failure' } = new HotspotError('message', 'usage');

// @ts-expect-error: the rows are typed, and these have no z
points[0][0].z;
