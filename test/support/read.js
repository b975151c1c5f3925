// Reads points through the engine, without the command line.

import { localEngine } from '../../src/engine/local.ts';
import { readPart, wholeFile } from '../../src/input/parts.ts';
import { rowRules } from '../../src/input/rows/rules.ts';
import { addTally, emptyTally } from '../../src/input/rows/tally.ts';
import { RowValidator } from '../../src/input/rows/validator.ts';
import { Sources } from '../../src/input/sources/sources.ts';

export function open(
  path,
  { time = 'if present', timeOfDay = true, position = 'any', options = {}, ...settings } = {},
) {
  return localEngine(new Sources(), { threads: 1, ...settings }).open({
    path,
    options,
    needs: { time, timeOfDay, position },
  });
}

/** Every point as `[x, y]` or `[x, y, time]`, and the tally, however many rows were left out. */
export async function read(path, settings = {}) {
  const { files } = await open(path, settings);
  const rules = rowRules(files, { time: settings.time, position: settings.position ?? 'any' }, settings.options ?? {});
  const [points, tally] = [[], emptyTally()];
  for (const { name, file } of files) {
    const [part, validator] = [wholeFile(file), new RowValidator(rules)];
    validator.startPart(name);
    for await (const raw of readPart(part, settings.chunkBytes)) {
      const { count, x, y, time } = validator.usableRows(raw);
      for (let i = 0; i < count; i++) points.push(rules.time ? [x[i], y[i], time[i]] : [x[i], y[i]]);
    }
    addTally(tally, validator.tally, part.firstLine);
  }
  return { points, ...tally, warnings: files.flatMap((file) => file.warnings) };
}

export const seconds = (iso) => Date.parse(`${iso}Z`) / 1000;

/** The double `steps` units further from zero. */
export function unitsAway(value, steps) {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(steps);
  return new Float64Array(bits.buffer)[0];
}
