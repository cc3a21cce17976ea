module.exports = { ...require("../jest.config.js"), testRegex: "\\.browser\\.ts$" };
