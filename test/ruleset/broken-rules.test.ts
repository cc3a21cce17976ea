import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { applyVariant } from "../../src/ruleset/load";
import { formatJson } from "../../src/support/format-json";
import { cli, ROOT } from "../support/cli";
import { RAISE } from "../support/records";
import { leaf, rule, varied } from "../support/rules";

const cwd = join(ROOT, "test/broken-rules");

// Beside each broken variant is what `check` must say of it.
test.each(readdirSync(cwd).filter((name) => name.endsWith(".json")))("check %s", (name) => {
  const { status, stdout } = cli(["check", name], { cwd });
  const expected = readFileSync(join(cwd, name.replace(".json", ".txt")), "utf8");
  // Lines in the shipped rules move when those are edited.
  expect(stdout.replace(/at \S+\/rules\/(\S+):\d+/g, "at rules/$1")).toBe(expected);
  expect(status).toBe(1);
});

test("a faulty rule set never starts a run", () => {
  const ran = cli("run --rules names.json", { cwd, input: JSON.stringify(RAISE) });
  expect(ran).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(/^names\.json:\d+:\d+: /) });
});

test("named conditions that double at each step are refused before they fill memory", () => {
  const step = (index) => (index === 0 ? leaf("overIrt", "equal", true) : { condition: `c${index - 1}` });
  const conditions = Array.from({ length: 60 }, (_, index) => [
    `c${index}`,
    { description: "x", conditions: { all: [step(index), step(index)] } },
  ]);
  expect(() => varied({ conditions: Object.fromEntries(conditions) })).toThrow("[too-large]");
});

describe("advice on JSON that a person has typed", () => {
  const TEXT = formatJson({
    rules: [rule("mine", 2000, [leaf("overIrt", "equal", false), leaf("program", "equal", "CF")])],
  });
  function faultsIn(text) {
    try {
      applyVariant(varied({}), { name: "v.json", text });
      return [];
    } catch ({ faults }) {
      return faults.map(({ message, fix, place }) => [`${message} ${fix}`, place.text.trim()]);
    }
  }
  const withoutBrace = TEXT.replace(/^ {6}\},$/m, "      ,");

  // biome-ignore format: a table
  test.each([
    ["a brace that is deleted", withoutBrace, 'The { of "conditions" is never closed. Add the missing } before this.', ","],
    ["a line that is deleted with its brace", TEXT.replace(/^ {6}\},\n/m, ""), 'The { of "conditions" is never closed.', '"event"'],
    ["a bracket that is deleted", TEXT.replace(/^ {8}\]\n/m, ""), 'The [ of "all" is never closed.', "},"],
    ["a test that is not closed", TEXT.replace("false }", "false"), "The { on line 10 is never closed.", '{ "name": "program'],
    ["text that is not indented", withoutBrace.replace(/^ +/gm, ""), "A { before this is never closed.", "]"],
    ["a brace that is put too late", withoutBrace.replace(/^ {4}\}$/m, "    }}"), '"event" stands inside "conditions", so a } is missing before it.', '"event"'],
    ["False", TEXT.replace("false", "False"), "Write false, in small letters.", '{ "name": "overIrt'],
    ['"no"', TEXT.replace("false", '"no"'), "Write false, with no quotes.", '{ "name": "overIrt'],
  ])("%s", (_title, text, words, line) => {
    const [[message, marked], ...rest] = faultsIn(text);
    expect([message, marked.slice(0, line.length), rest]).toEqual([expect.stringContaining(words), line, []]);
  });
});
