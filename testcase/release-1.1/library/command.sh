node testcase/release-1.1/write-inputs.mjs
node program.mjs
