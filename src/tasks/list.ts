import { emerging } from './emerging.js';
import { hotcell } from './hotcell.js';
import { hotspot } from './hotspot.js';
import { hotzone } from './hotzone.js';
import { distanceJoinQuery, distanceQuery, rangeJoinQuery, rangeQuery } from './queries.js';
import type { Task } from './task.js';

export const TASKS: Task[] = [
  hotzone,
  hotcell,
  rangeQuery,
  rangeJoinQuery,
  distanceQuery,
  distanceJoinQuery,
  hotspot,
  emerging,
];
