// Builds dist/, and the schemas that editors read in rules/ and fixtures/.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const forNode = { bundle: true, platform: "node", target: "node20", packages: "external", logLevel: "warning" };

rmSync("dist", { recursive: true, force: true });

// The schemas are TypeScript, so the build first builds what it needs of the source.
const contents = `
  export { createAjv } from "./src/ruleset/schema/compile";
  export { editorSchemas } from "./src/ruleset/schema/editor";
  export { readRuleSet } from "./src/files/rule-files";`;
await build({ ...forNode, stdin: { contents, resolveDir: "." }, outfile: "build/schemas.js" });
const { createAjv, editorSchemas, readRuleSet } = require("./build/schemas.js");

const names = ["validateRuleFile", "validateFixtureFile", "validateRecord"];
const validators = standaloneCode(
  createAjv({ code: { source: true, esm: true } }),
  Object.fromEntries(names.map((name) => [name, name])),
);
const precompiled = {
  name: "precompiled validators",
  setup: (bundler) => bundler.onLoad({ filter: /schema[\\/]validators\.ts$/ }, () => ({ contents: validators })),
};

await build({ ...forNode, plugins: [precompiled], entryPoints: ["src/index.ts"], outfile: "dist/index.js" });
await build({
  ...forNode,
  plugins: [precompiled],
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.js",
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync("dist/cli.js", 0o755);

await build({
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
  plugins: [precompiled],
  entryPoints: ["src/workbench/main.tsx", "src/workbench/style.css"],
  entryNames: "page",
  outdir: "dist",
});

// The public types are in these three files. They are checked by `npm run typecheck`, not here.
const declare =
  "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --rootDir src --outDir dist/types";
const typed = ["src/index.ts", "src/runner/types.ts", "src/support/errors.ts"];
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...declare.split(" "), ...typed], {
  stdio: "inherit",
});

try {
  for (const [folder, schema] of Object.entries(editorSchemas(readRuleSet("default")))) {
    writeFileSync(`${folder}/${folder}.schema.json`, `${JSON.stringify(schema, null, 1)}\n`);
  }
} catch (error) {
  // An analyst's slip in rules/ gets the loader's own words, with no stack trace.
  if (error.name !== "ApplyDateError") throw error;
  console.error(error.message);
  process.exitCode = 1;
}
