import { dated, described, leaf, rule, varied } from "../support/rules";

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
