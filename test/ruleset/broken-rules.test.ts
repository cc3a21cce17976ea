import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, ROOT } from "../support/cli";
import { RAISE } from "../support/records";
import { leaf, varied } from "../support/rules";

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
