// The suites that prove, that try many random cases, or that start the command many times.
module.exports = { ...require("../jest.config.js"), testRegex: "\\.slow\\.ts$" };
