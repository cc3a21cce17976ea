/** The order of the keys in rules/fields.json means nothing, except for the order of a result's columns. */
import { createRunner } from "../src";
import { caseload, ndjsonLine } from "./support/caseload";
import { cli, parseLines } from "./support/cli";
import { collect, RAISE } from "./support/records";

jest.mock("../rules/fields.json", () => {
  const declared = jest.requireActual("../rules/fields.json");
  const sorted = (json) => Object.fromEntries(Object.entries(json).sort(([a], [b]) => (a < b ? -1 : 1)));
  return { ...declared, fields: sorted(declared.fields), results: sorted(declared.results) };
});

test("with the keys sorted, every result is what the built command gives", async () => {
  const records = [
    { ...RAISE, id: "bad", caseId: "B1", newAmount: null },
    { ...RAISE, program: "MC", changeReason: null },
    ...caseload(300),
  ];
  const results = await collect((await createRunner()).determineAll(records));
  expect(Object.keys(results[1])[0]).toBe("anticipatedIncome");
  expect(results.slice(0, 2)).toMatchObject([{ id: "bad", caseId: "B1" }, { status: "out-of-scope" }]);
  expect(results).toEqual(parseLines(cli("run", { input: records.map(ndjsonLine).join("") }).stdout));
});
