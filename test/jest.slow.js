// The suites that prove, or that start the command many times. The property tests run here too, at their full size.
process.env.THOROUGH = "1";
const properties = ["analysis/encoding", "ruleset/chains", "runner/(one-meaning|history-nights|history-budget)"];

module.exports = {
  ...require("../jest.config.js"),
  testRegex: ["\\.slow\\.ts$", ...properties.map((name) => `test/${name}\\.test\\.ts$`)],
};
