// What `npm test` runs. The slow, browser and package tests have configurations of their own, in test/.

// Pacific time, where a date read as UTC falls on the day before. test/time-zones.slow.ts tries others.
process.env.TZ = process.env.TEST_TZ ?? "America/Los_Angeles";

// Extra certificates add much to each of several hundred starts of Node, and only the package tests use a network.
if (!process.argv.some((argument) => argument.includes("jest.package"))) delete process.env.NODE_EXTRA_CA_CERTS;

const tsconfig = {
  module: "commonjs",
  target: "es2023",
  isolatedModules: true,
  esModuleInterop: true,
  resolveJsonModule: true,
};

module.exports = {
  rootDir: __dirname,
  // src/, rules/ and fixtures/ are here so that `--watch` sees them change.
  roots: ["test", "src", "rules", "fixtures"],
  testRegex: "\\.test\\.ts$",
  maxWorkers: "100%",
  testTimeout: 180_000,
  // Looking up a global is slow inside jest's sandbox, and the search does little else.
  sandboxInjectedGlobals: ["Math", "JSON", "Object", "Array", "Number", "String", "Map", "Set", "Promise"],
  transformIgnorePatterns: ["node_modules/(?!windows-1252)"],
  transform: {
    "\\.ts$": ["ts-jest", { tsconfig, diagnostics: false }],
    "\\.mjs$": "<rootDir>/test/support/esm-transform.js",
  },
};
