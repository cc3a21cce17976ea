import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, ROOT } from "../support/cli";
import { RAISE } from "../support/records";
import { dated, described, leaf, rule, varied } from "../support/rules";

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

test("any value in any place gives a fault or a rule set, never a crash", () => {
  const cases = [{ when: { not: leaf("irt", "isGiven", true) }, use: 1 }];
  const variant = {
    disable: ["rules.over-irt"],
    programs: { X: { description: "x", spellings: ["y"] } },
    fields: {
      county: described({ type: "text", values: ["Kern"], spellings: ["Place"] }),
      irt: described({ type: "money", most: 9 }),
    },
    results: { g: described({ type: "date" }) },
    parameters: {
      noticeCutoffs: { "2027-03": "2027-02-16" },
      sweepPrograms: { value: ["CF"] },
      noticeDays: { values: dated([undefined, 10]) },
      off: { description: "x", on: "runDate", values: dated(["2020-01-01", ["2020-01-02"]]) },
    },
    tables: {
      calFreshIrt: {
        addRows: [{ name: "x", from: "2000-01-01", through: "2000-01-02", amounts: [1], source: rule().source }],
      },
      t: {
        description: "x",
        rows: [{ name: "x", from: "2020-01-01", through: "2020-01-02", amounts: [1], source: rule().source }],
      },
    },
    conditions: { c: { description: "x", conditions: { any: [{ condition: "negative" }] } } },
    facts: {
      f: { label: "x", description: "x", cases },
      h: described({ workingDayOnOrAfter: { of: "runDate", holidays: "off" } }),
      i: described({ sum: ["irt", 1] }),
      g: { label: "x", description: "x", addDays: { to: "runDate", days: 1 } },
    },
    rules: [rule("r", 1, [leaf("program", "in", ["CF"])], { type: "applied", params: { applyDate: { fact: "g" } } })],
    guarantees: [{ name: "g", description: "x", source: rule().source, require: { condition: "c" } }],
  };
  const outcomes = new Set();
  (function tryInside(holder) {
    for (const [key, value] of Object.entries(holder)) {
      for (const wrong of [undefined, null, 7, "__proto__", [], [null], { toString: 1 }]) {
        holder[key] = wrong;
        try {
          outcomes.add(varied(variant) && "loads");
        } catch (error) {
          outcomes.add(error.name === "ApplyDateError" ? "fault" : `${key}: ${error.message}`);
        }
      }
      holder[key] = value;
      if (typeof value === "object") tryInside(value);
    }
  })(variant);
  expect([...outcomes].sort()).toEqual(["fault", "loads"]);
});
