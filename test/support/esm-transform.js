// Lets a test import ES modules, such as the sample host's.
const { transformSync } = require("esbuild");

module.exports = { process: (source) => ({ code: transformSync(source, { format: "cjs" }).code }) };
