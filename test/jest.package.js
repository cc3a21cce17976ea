module.exports = { ...require("../jest.config.js"), testRegex: "\\.package\\.ts$" };
