// The suites that prove, that live through a year, or that start the command many times.
process.env.THOROUGH = "1";

module.exports = {
  ...require("../jest.config.js"),
  // The property test of chains runs here too, at its full size.
  testRegex: ["\\.slow\\.ts$", "test/ruleset/chains\\.test\\.ts$"],
};
