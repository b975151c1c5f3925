// Invented taxi trips that cluster roughly where New York's do. The same seed gives the same trips.

const DAY = 86_400;

/** Uniform numbers from 0 up to 1: a counter, scrambled by MurmurHash3's finaliser. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Share of trips, centre, and spread along and across Manhattan's avenues, in degrees. */
const DISTRICTS = [
  { share: 0.3, lon: -73.984, lat: 40.755, along: 0.011, across: 0.007 },
  { share: 0.18, lon: -73.995, lat: 40.732, along: 0.009, across: 0.007 },
  { share: 0.13, lon: -73.958, lat: 40.773, along: 0.009, across: 0.004 },
  { share: 0.08, lon: -73.976, lat: 40.784, along: 0.011, across: 0.003 },
  { share: 0.06, lon: -74.008, lat: 40.711, along: 0.005, across: 0.003 },
  { share: 0.03, lon: -73.946, lat: 40.815, along: 0.018, across: 0.005 },
  { share: 0.03, lon: -73.872, lat: 40.773, along: 0.002, across: 0.003 },
  { share: 0.03, lon: -73.783, lat: 40.645, along: 0.003, across: 0.004 },
  { share: 0.05, lon: -73.965, lat: 40.68, along: 0.018, across: 0.018 },
  { share: 0.03, lon: -73.905, lat: 40.745, along: 0.014, across: 0.026 },
  { share: 1, lon: -73.92, lat: 40.72, along: 0.055, across: 0.055 },
];
/** A fair in Queens that draws a crowd in the last fifth of the period. */
const FAIR = { lon: -73.845, lat: 40.747, along: 0.004, across: 0.004 };
const AVENUE_TILT = 0.6;
const HOUR_WEIGHTS = [6, 4, 3, 2, 2, 1, 3, 6, 7, 7, 7, 7, 8, 8, 8, 8, 7, 8, 10, 10, 9, 9, 9, 8];
const HOURS = HOUR_WEIGHTS.flatMap((weight, hour) => Array(weight).fill(hour));

export function* trips({ seed, count, start = '2009-01-01', days = 31 }) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const district = () => {
    let left = random();
    return DISTRICTS.find(({ share }) => {
      left -= share;
      return left < 0;
    });
  };
  const placeIn = ({ lon, lat, along, across }) => {
    const [u, v] = [normal() * along, normal() * across];
    const [east, north] = [
      u * Math.sin(AVENUE_TILT) + v * Math.cos(AVENUE_TILT),
      u * Math.cos(AVENUE_TILT) - v * Math.sin(AVENUE_TILT),
    ];
    return [Math.round((lon + east) * 1e6) / 1e6, Math.round((lat + north) * 1e6) / 1e6];
  };

  const firstSecond = Date.parse(start) / 1000;
  for (let made = 0; made < count; made++) {
    const day = Math.floor(random() * days);
    const time = firstSecond + day * DAY + pick(HOURS) * 3600 + Math.floor(random() * 3600);
    const atFair = day >= days * 0.8 && random() < 0.12;
    const from = placeIn(atFair ? FAIR : district());
    const to = placeIn(district());
    const miles = Math.round(Math.hypot(from[0] - to[0], from[1] - to[1]) * 700) / 10;
    // Meters that had no satellite fix wrote 0,0.
    const lostFix = random() < 0.015;
    yield {
      vendor: pick(['VTS', 'VTS', 'CMT', 'CMT', 'DDS']),
      time,
      endTime: time + 120 + Math.round(miles * 200),
      passengers: pick([1, 1, 1, 1, 1, 1, 2, 2, 3, 5]),
      miles,
      from: lostFix ? [0, 0] : from,
      to: lostFix ? [0, 0] : to,
      payment: pick(['CASH', 'Cash', 'Credit']),
      fare: Math.round(25 + miles * 24) / 10,
    };
  }
}

const dates = new Map();
const twoDigits = (number) => String(Math.floor(number)).padStart(2, '0');

/** `2009-01-31 18:05:00` */
export function timeText(time) {
  const day = Math.floor(time / DAY);
  if (!dates.has(day)) dates.set(day, new Date(day * DAY * 1000).toISOString().slice(0, 10));
  return `${dates.get(day)} ${twoDigits((time % DAY) / 3600)}:${twoDigits((time % 3600) / 60)}:${twoDigits(time % 60)}`;
}

/** As C's `%.17g`, which is how the taxi commission printed its numbers. */
export function seventeenDigits(number) {
  return number.toPrecision(17).replace(/\.?0+$/, '');
}

/** A trip in the layout of the original program: no header, semicolons, and `(lon,lat)` in the sixth field. */
export function originalLine({ vendor, time, endTime, passengers, miles, from, to, payment, fare }) {
  const place = ([lon, lat]) => `(${seventeenDigits(lon)},${seventeenDigits(lat)})`;
  const paid = seventeenDigits(fare);
  const ride = `${passengers};${seventeenDigits(miles)};${place(from)};;;${place(to)}`;
  return `${vendor};${timeText(time)};${timeText(endTime)};${ride};${payment};${paid};0;;0;0;${paid}\n`;
}

/** Overlapping rectangles, smaller where trips are dense, as the boxes around neighbourhoods are. */
export function rectangles({ seed, count }) {
  const random = seededRandom(seed);
  const centres = [...trips({ seed, count: count * 2 })].map(({ from }) => from).filter(([lon]) => lon !== 0);
  return centres.slice(0, count).map((centre, index) => {
    const [lon, lat] = index % 4 === 0 ? centre : [-74.05 + random() * 0.32, 40.58 + random() * 0.3];
    const [width, height] = [0, 0].map(() => (index % 4 === 0 ? 0.004 : 0.008) + random() * 0.012);
    return [lon - width, lat - height, lon + width, lat + height].map((edge) => edge.toFixed(6)).join(',');
  });
}

/** Districts that tile the city, with winding borders of `detail` edges a side, as GeoJSON. */
export function districts({ columns, rows, detail }) {
  const position = (u, v) => {
    const [x, y] = [
      u + 0.16 * Math.sin(v * 2.3 + u) + 0.02 * Math.sin(v * 41),
      v + 0.16 * Math.sin(u * 1.9 - v) + 0.02 * Math.sin(u * 37),
    ];
    return [Number((-74.05 + (x * 0.32) / columns).toFixed(6)), Number((40.6 + (y * 0.28) / rows).toFixed(6))];
  };
  const features = Array.from({ length: columns * rows }, (_, index) => {
    const [u, v] = [index % columns, Math.floor(index / columns)];
    const side = (at) => Array.from({ length: detail }, (_, step) => position(...at(step / detail)));
    const ring = [
      ...side((t) => [u + t, v]),
      ...side((t) => [u + 1, v + t]),
      ...side((t) => [u + 1 - t, v + 1]),
      ...side((t) => [u, v + 1 - t]),
    ];
    const geometry = { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
    return JSON.stringify({
      type: 'Feature',
      properties: { name: `District ${String.fromCharCode(65 + u)}${v + 1}` },
      geometry,
    });
  });
  return `{"type":"FeatureCollection","features":[\n${features.join(',\n')}\n]}\n`;
}
