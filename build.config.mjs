// Builds dist/, and the schemas that editors read in rules/ and fixtures/.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import standaloneCode from "ajv/dist/standalone/index.js";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const { dependencies, optionalDependencies } = require("./package.json");

// jsonc-parser is copied in, from its ES modules: a host's bundler cannot follow the requires of its usual entry.
const forNode = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: Object.keys({ ...dependencies, ...optionalDependencies }),
  logLevel: "warning",
  metafile: true,
  // For the stack trace of a bug. The maps hold file names and positions, and not the source itself.
  sourcemap: true,
  sourcesContent: false,
};
const replacing = (filter, contents) => ({
  name: String(filter),
  setup: (bundler) => bundler.onLoad({ filter }, () => ({ contents })),
});

rmSync("dist", { recursive: true, force: true });

// The schemas are TypeScript, so the build first builds what it needs of the source.
const contents = `
  export { createAjv } from "./src/ruleset/schema/compile";
  export { editorSchemas } from "./src/ruleset/schema/editor";
  export { findRules, readRuleSet, shippedRuleSets } from "./src/files/rule-files";`;
// ajv stays outside this bundle, because `standaloneCode` works only on what its own copy of ajv compiled.
const external = [...forNode.external, "ajv"];
await build({ ...forNode, external, stdin: { contents, resolveDir: "." }, outfile: "build/schemas.js" });
const { createAjv, editorSchemas, findRules, readRuleSet, shippedRuleSets } = require("./build/schemas.js");

const names = ["validateRuleFile", "validateFixtureFile", "validateVariantFixtures"];
const precompiled = replacing(
  /schema[\\/]validators\.ts$/,
  standaloneCode(
    createAjv({ code: { source: true, esm: true } }),
    Object.fromEntries(names.map((name) => [name, name])),
  ),
);

const command = await build({
  ...forNode,
  plugins: [precompiled],
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.js",
  // Node reads the whole file at every start. Names stay, for a bug's stack trace.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  banner: { js: "#!/usr/bin/env node" },
});
chmodSync("dist/cli.js", 0o755);

// A bundle of its own, so that a batch host does not load it.
await build({ ...forNode, plugins: [precompiled], entryPoints: ["src/testing.ts"], outfile: "dist/testing.js" });

const page = await build({
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
  metafile: true,
  plugins: [precompiled],
  entryPoints: ["src/workbench/main.tsx", "src/workbench/style.css"],
  entryNames: "page",
  outdir: "dist",
});

await build({ minify: true, logLevel: "warning", entryPoints: ["src/cli/memo/memo.css"], outdir: "dist" });

// The licences of the packages whose code is copied into dist/.
const inputs = [command, page].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const copied = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const licences = [...copied].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
writeFileSync("dist/licences.txt", licences.join("\n\n"));

// The public types are in these files. They are checked by `npm run typecheck`, not here.
const declare =
  "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --rootDir src --outDir dist/types";
const typed = [
  "src/index.ts",
  "src/runner/types.ts",
  "src/support/errors.ts",
  "src/testing.ts",
  "src/testing/types.ts",
];
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...declare.split(" "), ...typed], {
  stdio: "inherit",
});

try {
  const shipped = [...shippedRuleSets().keys()];
  const variants = shipped.map((name) => [name, findRules(name).variants]);
  const bundled = replacing(
    /bundled-rules\.ts$/,
    `const folder = ${JSON.stringify(findRules("default").folder)};
    export const BUNDLED_RULES = new Map(${JSON.stringify(variants)}.map(([name, variants]) => [name, { folder, variants }]));`,
  );
  await build({ ...forNode, plugins: [precompiled, bundled], entryPoints: ["src/index.ts"], outfile: "dist/index.js" });
  for (const [folder, schema] of Object.entries(editorSchemas(shipped.map(readRuleSet)))) {
    writeFileSync(`${folder}/${folder}.schema.json`, `${JSON.stringify(schema, null, 1)}\n`);
  }
} catch (error) {
  // An analyst's mistake in rules/ gets the loader's own words, with no stack trace.
  if (error.name !== "ApplyDateError") throw error;
  console.error(error.message);
  process.exitCode = 1;
}
