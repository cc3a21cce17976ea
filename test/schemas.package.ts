/** Classes that quicktype generates from the schemas can hold real records and results. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { historyCaseload, ndjsonLine } from "./support/caseload";
import { cli, exec, parseLines, scratch } from "./support/cli";
import { RAISE } from "./support/records";

const GENERATE = `
const { quicktype, InputData, JSONSchemaInput } = require("quicktype-core");
(async () => {
  const input = new JSONSchemaInput();
  await input.addSource({ name: process.argv[1], schema: require("node:fs").readFileSync(0, "utf8") });
  const inputData = new InputData();
  inputData.addInput(input);
  const rendererOptions = { "just-types": true, "prefer-unions": true };
  console.log((await quicktype({ inputData, lang: "typescript", rendererOptions })).lines.join("\\n"));
})();`;

const cwd = scratch({ "package.json": { private: true } });
beforeAll(() => {
  const installed = exec("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts", "quicktype-core@23.2.6"], {
    cwd,
  });
  expect(installed).toMatchObject({ status: 0 });
});

test.each(["default", "calfresh-2026"])(
  "under %s, TypeScript from quicktype takes records, results and a summary",
  (rules) => {
    const options = `--rules ${rules} --history`;
    const records = [
      ...historyCaseload(300),
      { ...RAISE, id: 7, caseId: "B1", sourceId: 1, benefitMonth: "2020-03", overIrt: null },
    ];
    const results = parseLines(
      cli(`run ${options} --summary s.json`, { cwd, input: records.map(ndjsonLine).join("") }).stdout,
    );
    expect([new Set(records.map(({ program }) => program)).size, results.at(-1).status]).toEqual([6, "error"]);

    const compile = (kind, values) => {
      const types = exec(process.execPath, ["-e", GENERATE, "Top"], {
        cwd,
        input: cli(`schema ${kind} ${options}`).stdout,
      });
      expect(types).toMatchObject({ status: 0 });
      writeFileSync(join(cwd, "use.ts"), `${types.stdout}\nexport const values: Top[] = ${JSON.stringify(values)};`);
      return exec(process.execPath, [require.resolve("typescript/bin/tsc"), "--noEmit", "--strict", "use.ts"], { cwd })
        .stdout;
    };
    expect(compile("record", records)).toBe("");
    const ofLaterRelease = { ...results[0], rule: "a-later-rule", warnings: ["a-later-warning"] };
    expect(compile("result", [...results, ofLaterRelease])).toBe("");
    expect(compile("summary", [JSON.parse(readFileSync(join(cwd, "s.json"), "utf8"))])).toBe("");
    expect(compile("record", [{ ...records[0], program: "XX" }])).toContain('"XX"');
  },
);
