const hotspot = await import('hotspot');

const trips = 'resources/trips.csv';
const zones = 'resources/zones.csv';
const studyOptions = JSON.parse(process.env.STUDY_OPTIONS ?? '{}');

function show(name, result) {
  const shown = Array.isArray(result) ? { rows: result.length, first: result.slice(0, 3) } : result;
  console.log(name, JSON.stringify(shown));
}

const calls = [
  ['stContains', '-74,40,-73,41', [-73, 40.5]],
  ['stContains', [0, 0, 1, 1], '2,2'],
  ['stWithin', [179.999, 0], '-179.999,0', '300m'],
  ['stWithin', [0, 0], [3, 4], 4.9],
  ['hotZoneAnalysis', trips, zones],
  ['hotZoneAnalysis', trips, 'resources/districts.geojson', { includeEmpty: true, zoneName: 'name' }],
  ['hotCellAnalysis', trips, { top: 'all', neighbors: 'grid' }],
  ['hotSpotAnalysis', trips, { cellSize: '1km', timeStep: '1w', weight: 4, fdr: false, top: 7, ...studyOptions }],
  ['emergingAnalysis', trips, { cellSize: 0.02, bounds: [-74, 40.7, -73.9, 40.8], ...studyOptions }],
  ['rangeQuery', trips, [-74.02, 40.7, -73.97, 40.76]],
  ['rangeJoinQuery', trips, zones],
  ['distanceQuery', trips, [-73.98, 40.75], '500m'],
  ['distanceQuery', trips, '-73.98,40.75', 0.01, { count: true }],
  ['distanceJoinQuery', trips, trips, 0.0002],
  ['rangeQuery', 'nowhere.csv', [0, 0, 1, 1]],
  ['hotCellAnalysis', trips, { cellSize: 1 }],
];
for (const [name, ...args] of calls) {
  try {
    show(name, await hotspot[name](...args));
  } catch (error) {
    show(name, { isHotspotError: error instanceof hotspot.HotspotError, name: error.name, kind: error.kind });
  }
}
