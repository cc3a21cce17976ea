/** What `check` finds in a parameter that varies by case. */
import { cli, scratch } from "../support/cli";
import { dated, leaf, SOURCE } from "../support/rules";

const check = (args, parameters) =>
  cli(`check ${args}`, { cwd: scratch({ "mine.json": { extends: "default", parameters } }) });
const exception = (when, value) => ({ when, value, source: SOURCE });

test("it finds an exception that shortens the notice", () => {
  const noticeDays = { addValues: [exception(leaf("newAmount", "equal", 4321.09), 9)] };
  expect(check("mine.json", { noticeDays })).toMatchObject({ status: 1, stdout: expect.stringContaining("4321.09") });
});

test("it warns when a later general value ends the exceptions", () => {
  const addValues = [exception(leaf("newAmount", "greaterThan", 2000), 30), ...dated(["2028-01-01", 15])];
  expect(check("mine.json --quick", { verificationDays: { on: "reportDate", addValues } }).stdout).toMatch(
    /From 2028-01-01.*overrides the 1 exception.*\[exception-overridden\]/,
  );
});
