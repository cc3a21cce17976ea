// Lets a test import the sample host's own modules.
const { transformSync } = require("esbuild");

module.exports = { process: (source) => ({ code: transformSync(source, { format: "cjs" }).code }) };
