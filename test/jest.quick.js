// The suites that take a few seconds each. They run the source itself, so they need no build.
const suites = ["calendar", "fixtures", "files/(csv|spelling)", "explain/explain", "runner/(library|properties)"];

module.exports = { ...require("../jest.config.js"), testRegex: suites.map((name) => `test/${name}\\.test\\.ts$`) };
