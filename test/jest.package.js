// `npm pack` deletes dist/ and builds it again, so no other suite may run beside the one that packs.
module.exports = { ...require("../jest.config.js"), testRegex: "\\.package\\.ts$", maxWorkers: 1 };
