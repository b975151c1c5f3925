#!/usr/bin/env node
import { createRequire } from 'node:module';

const { loadProgram } = createRequire(import.meta.url)('../dist/launch.cjs');
await loadProgram().program.commandLine(process.argv.slice(2));
