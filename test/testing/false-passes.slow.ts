/** `test` and `compare` never exit 0 over something that they did not check. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, scratch } from "../support/cli";
import { csv, HEADER, ROW } from "../support/reading";
import { RAISE } from "../support/records";
import { workbook } from "../support/workbook";

const RIGHT = { expectedApplyDate: "2020-03-01" };
const sheet = (answer, heading = "expectedApplyDate") => [
  [...HEADER, heading],
  [...ROW, answer],
];
const passing = { "right.csv": csv([RIGHT]) };

describe.each(["test", "compare"])("%s", (command) => {
  const run = (name, content, more = "") =>
    cli(`${command} ${name} ${more}`.trim(), { cwd: scratch({ [name]: content }) });

  test("a column of answers that would go unread is refused", () => {
    expect(run("a.csv", csv([{ ...RIGHT, "Expected Reason": "Mid Period - Negative" }]))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/"Expected Reason" would not be checked. Did you mean "expectedApplyReason"/),
    });
  });

  test("a shipped rule set's field is no answer", () => {
    expect(run("a.csv", csv([{ ...RIGHT, expected_to_continue: "Y" }])).status).toBe(0);
  });

  test("each visible sheet of cases is checked, or each that is named", () => {
    const sheets = { A: sheet("2020-03-01"), Notes: [["Hello"]], B: sheet("2020-04-01"), Old: sheet("2020-05-01") };
    const file = workbook(sheets, { hidden: ["Old"] });
    for (const options of ["", "--sheet B --sheet A"]) {
      const { status, stdout, stderr } = run("a.xlsx", file, options);
      expect(stdout + stderr).toMatch(/FAILED a.xlsx\[B\]:2.*1 passed, 1 failed|1 agree \+ 1 differ/s);
      expect(status).toBe(1);
    }
    expect(run("a.xlsx", file, "--sheet A").status).toBe(0);
  });

  test("a later sheet with a misnamed answer is refused", () => {
    const file = workbook({ A: sheet("2020-03-01"), B: sheet("2020-04-01", "Expected") });
    expect(run("a.xlsx", file)).toMatchObject({ status: 2, stderr: expect.stringContaining("a.xlsx[B]:1:") });
  });
});

test("compare refuses an unread answer in JSON too, unless it is kept", () => {
  const cwd = scratch({ "a.json": [{ ...RAISE, ...RIGHT, expectedReason: "x" }] });
  expect(cli("compare a.json", { cwd }).status).toBe(2);
  expect(cli("compare a.json --keep expectedReason", { cwd }).status).toBe(0);
});

test.each(["[]", `${HEADER},expectedApplyDate\n`])("compare refuses a file with no records (%#)", (input) => {
  expect(cli("compare", { input })).toMatchObject({ status: 2, stderr: expect.stringContaining("has no records") });
});

test.each([
  ["b.csv", csv([{ "Expected Reason": "x" }])],
  ["b.xls", Buffer.from("d0cf11e0a1b11ae100000000", "hex")],
])("in a folder, %s is refused and not passed over", (name, content) => {
  expect(cli("test .", { cwd: scratch({ ...passing, [name]: content }) }).status).toBe(2);
});

test.each([
  ["test", "fixtures"],
  ["test", "rules"],
  ["check --quick", "rules"],
])("%s warns that a lone ./%s is not what it checked", (command, folder) => {
  const cwd = scratch({ [`${folder}/mine.json`]: {} });
  expect(cli(command, { cwd }).stderr).toContain(`Warning: ./${folder} is not used`);
});

test("the last line tells of a failure under any of the rule sets", () => {
  const cwd = scratch();
  cli("init mine", { cwd });
  const wrong = { cases: [{ title: "Wrong", record: RAISE, expect: { status: "no-change" } }] };
  writeFileSync(join(cwd, "mine/fixtures/variants/calfresh-2026/wrong.json"), JSON.stringify(wrong));
  expect(cli("test mine", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/In all, 1 fixture failed\.\n$/),
  });
});
