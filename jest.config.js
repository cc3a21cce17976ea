// Pacific time, where a date read as UTC falls on the day before. test/time-zones.test.ts tries others.
process.env.TZ = process.env.TEST_TZ ?? "America/Los_Angeles";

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
