import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createRunner } from "../../src";
import { COLUMNS, caseload, csvLine, ndjsonLine } from "../support/caseload";
import { cli, parseLines, scratch } from "../support/cli";
import { csv } from "../support/reading";
import { RAISE } from "../support/records";

async function answeredBy(rules) {
  const runner = await createRunner({ rules });
  const records = [];
  for (const record of caseload(3000)) {
    const { status, applyDate, applyReason } = await runner.determine(record);
    if (status !== "error") records.push({ ...record, expectedApplyDate: applyDate, expectedApplyReason: applyReason });
  }
  return records;
}

test("against the old system's answers, it lists just the records that diff does for those fields", async () => {
  const columns = [...COLUMNS, "expectedApplyDate", "expectedApplyReason"];
  const rows = (await answeredBy("before-ca-207497")).map((record) => csvLine(record, columns));
  const cwd = scratch({ "in.csv": `${columns}\n${rows.join("")}` });
  const moved = parseLines(cli("diff before-ca-207497 default in.csv", { cwd }).stdout)
    .map(({ id, changed }) => ({
      id,
      changed: changed.filter((name) => name === "applyDate" || name === "applyReason"),
    }))
    .filter(({ changed }) => changed.length > 0);
  const { status, stdout } = cli("compare in.csv", { cwd });
  expect(moved.length).toBeGreaterThan(20);
  expect([status, parseLines(stdout).map(({ id, changed }) => ({ id, changed }))]).toEqual([1, moved]);
});

test("against its own, it lists none and exits 0", async () => {
  const input = (await answeredBy("default")).map(ndjsonLine).join("");
  expect(cli("compare", { input })).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/= 2,9\d\d agree \+ 0 differ \+ 0 errors/),
  });
});

test("the summary groups the differences, largest first, and sets apart assumptions and earlier dates", () => {
  const theirs = (id, date, reason, change = {}) => ({
    id,
    periodRequired: "",
    ...change,
    "Expected Apply Date": date,
    expectedApplyReason: reason,
  });
  const NEW = "Mid Period Anticipated Income";
  const rows = [
    theirs("same", "3/1/2020", NEW.toUpperCase()),
    theirs("blank", "", "Mid Period Negative", { verifiedDate: "" }),
    theirs("high", "12/31/9999", "Mid Period Negative", { verifiedDate: "" }),
    theirs("early", "2020-03-01", "Mid Period - Negative", { runDate: "2020-02-25" }),
    theirs("late-1", "2020-05-01", "Code 17"),
    theirs("late-2", "2020-05-01", "Code 17"),
    theirs("assumed", "2020-04-01", "Period Required", { periodRequired: "Y" }),
    theirs("bad", "soon", NEW),
  ];
  const cwd = scratch({ "in.csv": csv(rows) });
  const { status, stdout, stderr } = cli("compare in.csv --summary s.json", { cwd });
  const [early, ...others] = parseLines(stdout);
  expect([status, Object.keys(early), others.map(({ id }) => id)]).toEqual([
    1,
    ["id", "changed", "record", "expected", "got"],
    ["late-1", "late-2", "assumed", "bad"],
  ]);
  expect(early).toMatchObject({
    changed: ["applyDate"],
    expected: { applyDate: "2020-03-01" },
    got: { applyDate: "2020-04-01", rule: "cf-anticipated-late" },
  });
  expect(JSON.parse(readFileSync(join(cwd, "s.json"), "utf8"))).toMatchObject({
    read: 8,
    agree: 3,
    differ: 4,
    errors: 1,
    assumptions: 1,
    theirsEarlier: 1,
    byErrorField: { expectedApplyDate: 1 },
    kinds: [
      {
        rule: "cf-anticipated-in-time",
        applyReason: { theirs: "Code 17", ours: NEW },
        applyDate: "2 months later",
        count: 2,
        ids: ["late-1", "late-2"],
      },
      { applyDate: "1 month earlier", theirsEarlier: true, ids: ["early"] },
      { rule: "period-required", basis: "assumption" },
    ],
  });
  expect(stderr).toMatch(
    /is an assumption \(1\):\n {2}1 {2}period-required: .*\n.* earlier than ours \(1\):\n.*\(early\)\n/,
  );
  expect(stderr).not.toMatch(/2020|1200|soon/);
});

test("a record that we reject never agrees, unless they expect an error", () => {
  const input = [{ expectedApplyDate: null }, { expectedStatus: "error" }, { expectedApplyDate: "2020-03-01" }, {}].map(
    (answer) => ndjsonLine({ ...RAISE, overIrt: null, ...answer }),
  );
  const { status, stdout, stderr } = cli("compare", { input: input.join("") });
  expect([status, parseLines(stdout).map(({ got }) => got.line)]).toEqual([1, [3, 4]]);
  expect(stderr).toContain("1 agree + 0 differ + 3 errors");
});

test.each([
  [csv(), "no column of expected answers"],
  [ndjsonLine(RAISE), "no column of expected answers"],
  [csv([{ "Expected Aply Date": "", expectedStatus: "applied" }]), "looks like expectedApplyDate"],
  [ndjsonLine({ ...RAISE, expectedAplyDate: null, expectedStatus: "applied" }), "looks like expectedApplyDate"],
])("a file that would compare nothing, or less than was meant, is refused (%#)", (input, words) => {
  expect(cli("compare", { input })).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});
