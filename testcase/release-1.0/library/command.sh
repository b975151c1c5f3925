node program.mjs
