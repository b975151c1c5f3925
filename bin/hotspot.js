#!/usr/bin/env node
// CommonJS, as Node takes a tenth of a small run to set up its loader of ES modules.
const { loadProgram } = require('../dist/launch.cjs');

loadProgram()
  .program.commandLine()
  .then(({ main }) => main(process.argv.slice(2)));
