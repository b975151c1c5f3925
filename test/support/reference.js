// Every answer by brute force, straight from the definitions. It shares no code with src/.

export const linesOf = (text) => text.split(/\r?\n/).filter(Boolean);

/** Trips in the original layout. */
export function parseTrips(text) {
  return linesOf(text).map((line) => {
    const fields = line.split(';');
    const [x, y] = fields[5].slice(1, -1).split(',').map(Number);
    return { x, y, day: Number(fields[1].slice(8, 10)), time: Date.parse(`${fields[1]}Z`) / 1000 };
  });
}

export function inRectangle([x1, y1, x2, y2], x, y) {
  return Math.min(x1, x2) <= x && x <= Math.max(x1, x2) && Math.min(y1, y2) <= y && y <= Math.max(y1, y2);
}

export function hotZones(points, zoneLines) {
  const counts = new Map();
  for (const line of zoneLines) {
    const count = points.filter(({ x, y }) => inRectangle(line.split(',').map(Number), x, y)).length;
    if (count > 0) counts.set(line, (counts.get(line) ?? 0) + count);
  }
  return [...counts.keys()].sort().map((line) => `"${line}",${counts.get(line)}`);
}

/** `[x, y, day, count]` for each occupied cell. */
export function cellCounts(points) {
  const counts = new Map();
  for (const { x, y, day } of points) {
    const key = `${Math.floor(x / 0.01)},${Math.floor(y / 0.01)},${day}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts].map(([key, count]) => [...key.split(',').map(Number), count]);
}

function block(x, y, t, steps = [-1, 0, 1]) {
  return [-1, 0, 1].flatMap((dx) => [-1, 0, 1].flatMap((dy) => steps.map((dt) => `${x + dx},${y + dy},${t + dt}`)));
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function scorer(values, n) {
  const mean = sum(values) / n;
  const deviation = Math.sqrt(sum(values.map((value) => value * value)) / n - mean * mean);
  return (near) =>
    (sum(near) - mean * near.length) / (deviation * Math.sqrt((n * near.length - near.length ** 2) / (n - 1)));
}

/** `[x, y, day, score]`, hottest first. */
export function hotCells(counts) {
  const inside = counts.filter(([x, y]) => x >= -7450 && x <= -7370 && y >= 4050 && y <= 4090);
  const cube = new Map(inside.map(([x, y, day, count]) => [`${x},${y},${day}`, count]));
  const score = scorer([...cube.values()], 81 * 41 * 31);
  return inside
    .map(([x, y, day]) => [x, y, day, score(block(x, y, day).flatMap((key) => cube.get(key) ?? []))])
    .sort((a, b) => b[3] - a[3] || b[0] - a[0] || b[1] - a[1] || b[2] - a[2]);
}

/** Adds z to every `{ x, y, t, value }` of a whole cube, and sorts them hottest first. */
export function giStar(cells, steps) {
  const cube = new Map(cells.map(({ x, y, t, value }) => [`${x},${y},${t}`, value]));
  const score = scorer([...cube.values()], cells.length);
  return cells
    .map((cell) => ({ ...cell, z: score(block(cell.x, cell.y, cell.t, steps).flatMap((key) => cube.get(key) ?? [])) }))
    .sort((a, b) => b.z - a.z || b.x - a.x || b.y - a.y || b.t - a.t);
}

/** How many p-values Benjamini–Hochberg rejects. */
export function discoveries(pValues, rate) {
  return pValues.toSorted((a, b) => a - b).findLastIndex((p, index) => p <= ((index + 1) * rate) / pValues.length) + 1;
}

export function planarDistance([x1, y1], [x2, y2]) {
  return Math.sqrt((x1 - x2) * (x1 - x2) + (y1 - y2) * (y1 - y2));
}

export function haversineKm([lon1, lat1], [lon2, lat2]) {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const half = (degrees) => Math.sin(radians(degrees) / 2) ** 2;
  const h = half(lat2 - lat1) + Math.cos(radians(lat1)) * Math.cos(radians(lat2)) * half(lon2 - lon1);
  return 2 * 6371.0088 * Math.asin(Math.min(1, Math.sqrt(h)));
}

/** Whether rings hold a point, edges included. Every coordinate is scaled to a whole number, so nothing is rounded. */
/** The values of the fullest circles that do not overlap, with every `[lon, lat, weight]` tried as a centre. */
export function fullestCircles(points, km, most) {
  const sumAround = (centre) =>
    points.reduce((sum, point) => sum + (haversineKm(point, centre) <= km ? point[2] : 0), 0);
  const circles = points.map((centre) => ({ centre, value: sumAround(centre) })).sort((a, b) => b.value - a.value);
  const chosen = [];
  for (const circle of circles) {
    if (chosen.every(({ centre }) => haversineKm(centre, circle.centre) > 2 * km)) chosen.push(circle);
  }
  return chosen.slice(0, most).map(({ value }) => value);
}

export function inPolygon(rings, point) {
  const exact = (pair) => pair.map((value) => BigInt(value * 2 ** 200));
  const [x, y] = exact(point);
  let crossings = 0;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [[x1, y1], [x2, y2]] = [exact(ring[i - 1]), exact(ring[i])];
      const cross = (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1);
      if (cross === 0n && (x - x1) * (x - x2) <= 0n && (y - y1) * (y - y2) <= 0n) return true;
      if ((y1 <= y && y < y2 && cross > 0n) || (y2 <= y && y < y1 && cross < 0n)) crossings++;
    }
  }
  return crossings % 2 === 1;
}
