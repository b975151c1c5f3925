import { change } from './change.js';
import { distanceJoinQuery } from './distance-join.js';
import { distanceQuery } from './distance-query.js';
import { emerging } from './emerging.js';
import { hotarea } from './hotarea.js';
import { hotcell } from './hotcell.js';
import { hotsite } from './hotsite.js';
import { hotspot } from './hotspot.js';
import { hotzone } from './hotzone.js';
import { outbreak } from './outbreak.js';
import { rangeJoinQuery } from './range-join.js';
import { rangeQuery } from './range-query.js';
import { risk } from './risk.js';
import type { Task } from './task.js';

/** In the order of the help: what most people want comes first. */
export const TASKS: Task[] = [
  hotsite,
  hotarea,
  hotspot,
  emerging,
  outbreak,
  change,
  risk,
  hotzone,
  hotcell,
  rangeQuery,
  rangeJoinQuery,
  distanceQuery,
  distanceJoinQuery,
];
