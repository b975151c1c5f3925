// Runs before each file of tests, also where files share a process and so load the other modules only once.

import { afterAll } from 'vitest';
import { removeFolders } from './run.js';

afterAll(removeFolders);
