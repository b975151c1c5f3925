// Uses every export, option and column that 1.1 added. It is only compiled.

import {
  emergingAnalysis,
  hotAreaAnalysis,
  hotSpotAnalysis,
  hotZoneAnalysis,
  type Input,
  outbreakAnalysis,
  type ReadOptions,
} from 'hotspot';

type Numbers<Name extends string> = Record<Name, number>;
type Texts<Name extends string> = Record<Name, string>;

async function* streamed() {
  yield { lon: 1, lat: 2 };
}
const inputs: Input[] = ['path', ['a', 'b'], [{ lon: 1 }], streamed(), { type: 'FeatureCollection', features: [] }];
const [points, zones] = inputs;

const read: ReadOptions = {
  crs: 2263,
  layer: 'thefts',
  where: ['kind=theft'],
  hours: '22-6',
  days: 'mon-fri',
  signal: AbortSignal.abort(),
  onNote: (message: string) => message.length,
};
const ids = { ...read, zoneName: 'name', zoneId: 3, zoneKey: 'id' };
const cube = { ...ids, auto: true, from: new Date(), to: new Date() };
const study = { ...cube, per: 'area', block: 6, classic: true };

export const counts: { zone: string; count: number }[] = await hotZoneAnalysis(points, zones, ids);
export const spots: (Texts<'zone' | 'name'> & Numbers<'z'>)[] = await hotSpotAnalysis(points, {
  ...study,
  zones,
  blockSteps: 2,
});
export const histories: Texts<'zone' | 'name' | 'pattern'>[] = await emergingAnalysis(points, {
  ...study,
  zones,
  block: 'rook',
  blockSteps: 2,
});
export const areas: (Numbers<'area' | 'lon' | 'lat' | 'places' | 'km2' | 'value' | 'share' | 'ratio' | 'z'> & {
  near: string;
  trend: 'rising' | 'falling' | 'steady' | '';
})[] = await hotAreaAnalysis(points, study);
export const outbreaks: (Texts<'near' | 'first' | 'last'> &
  Numbers<'outbreak' | 'lon' | 'lat' | 'radius_km' | 'places' | 'cases' | 'expected' | 'ratio' | 'score' | 'p'>)[] =
  await outbreakAnalysis(points, {
    ...cube,
    maxRadius: '2km',
    maxSteps: 7,
    recent: true,
    byWeekday: true,
    shuffles: 99,
    top: 'all',
  });

// @ts-expect-error: the rows are typed, and an outbreak has no z
outbreaks[0].z;
