// Pacific time, where a date read as UTC falls on the day before. test/time-zones.test.ts tries others.
process.env.TZ = process.env.TEST_TZ ?? "America/Los_Angeles";

// Extra certificates add much to each of several hundred starts of Node, and only the package tests use a network.
if (process.argv.includes("unit")) delete process.env.NODE_EXTRA_CA_CERTS;

const tsconfig = {
  module: "commonjs",
  target: "es2023",
  isolatedModules: true,
  esModuleInterop: true,
  resolveJsonModule: true,
};

const project = (displayName, testRegex) => ({
  displayName,
  testRegex,
  roots: ["<rootDir>/test"],
  // Looking up a global is slow inside jest's sandbox, and the search does little else.
  sandboxInjectedGlobals: ["Math", "JSON", "Object", "Array", "Number", "String", "Map", "Set", "Promise"],
  transform: { "\\.ts$": ["ts-jest", { tsconfig, diagnostics: false }] },
});

module.exports = {
  maxWorkers: "100%",
  testTimeout: 180_000,
  projects: [
    project("unit", "\\.test\\.ts$"),
    project("browser", "\\.browser\\.ts$"),
    project("package", "\\.package\\.ts$"),
  ],
};
