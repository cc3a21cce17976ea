import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { createRunner } from "../../src";
import { historyCaseload, ndjsonLine } from "../support/caseload";
import { cli, parseLines, ROOT, scratch, start } from "../support/cli";
import { collect } from "../support/records";

const SAMPLE = readFileSync(join(ROOT, "docs/examples/history.csv"), "utf8");
const APRIL = "--history --run-date 2027-04-25 --benefit-month 2027-04";

test.each(["default", "calfresh-2026"])("under %s, run and explain give what the library gives", async (rules) => {
  const records = [...historyCaseload(1500, { changes: 4 })];
  const expected = await collect((await createRunner({ rules })).determineAll(records, { history: true }));
  expect(new Set(expected.map(({ status }) => status)).size).toBe(6);
  const input = records.map(ndjsonLine).join("");
  expect(parseLines(cli(`run --history --rules ${rules}`, { input }).stdout)).toEqual(expected);
  const explained = parseLines(cli(`explain --history --rules ${rules} --format ndjson`, { input }).stdout);
  expect(explained.map(({ result }) => result)).toEqual(expected);
});

test("CSV has the further results before the kept and error columns", () => {
  const [header, , fall] = cli(`run ${APRIL} --format csv --keep newAmount`, { input: SAMPLE }).stdout.split("\r\n");
  expect(header).toMatch(
    /,ruleSet,sourceId,comparedWith,countedAmount,noticedAmount,noticeGivenFor,newAmount,line,errors$/,
  );
  expect(fall).toMatch(/,bakery,1200,1200,1200,2027-06,1400,,$/);
});

test("explain --id decides the changes that it does not show", () => {
  const { stdout } = cli(`explain ${APRIL} --id fall`, { input: SAMPLE });
  expect(stdout).toMatch(/^fall: /);
  expect(stdout).toContain("Compared with $1,200, since the raise to $1,500 does not count in April.");
});

test("explain names the fall that overtakes a change, and the deadline that holds an amount down", () => {
  const input = `id,caseId,sourceId,program,changeReason,periodStart,reportDate,verifiedDate,beginDate,previousAmount,newAmount,overIrt,budgetedAmount
fall,B1,job,CF,Participant Provided - Written,2027-01,2027-03-12,2027-03-12,2027-03-10,1200,900,N,600
raise,B1,job,CF,Participant Provided - Written,2027-01,2027-02-10,2027-02-10,2027-04-01,,1600,N,
`;
  const { stdout } = cli(`explain ${APRIL} --id raise`, { input });
  expect(stdout).toContain(
    "before the fall to $900, which began on March 10, 2027 and was reported on March 12, 2027.",
  );
  expect(stdout).toContain(
    "paid on $600, since that is budgeted, and the last day to mail notice of more was March 21, 2027.",
  );
  expect(cli("run --run-date 2027-04-25", { input }).stderr).toContain("What is budgeted counts only with --history.");
});

test("explain names the newer news that a change undoes, and the amount that a withdrawn raise rose from", () => {
  const input = `id,caseId,sourceId,program,changeReason,periodStart,reportDate,verifiedDate,beginDate,previousAmount,newAmount,overIrt,noLongerAnticipated
ended,B1,job,CF,Participant Provided - Written,2027-01,2027-03-15,2027-03-15,2027-02-25,1400,0,N,
older,B1,job,CF,Participant Provided - Written,2027-01,2027-03-04,2027-03-04,2027-02-28,,1400,N,
promotion,B2,job,CF,Participant Provided - Written,2027-01,2027-03-05,2027-03-05,2027-03-06,1200,2000,Y,
withdrawn,B2,job,CF,Participant Provided - Written,2027-01,2027-02-10,2027-02-10,2027-04-01,,1500,N,Y
`;
  const { stdout } = cli(`explain ${APRIL}`, { input });
  expect(stdout).toContain(
    "older-news: This change undoes the change to $0, which was reported later, on March 15, 2027.",
  );
  expect(stdout).toContain("Compared with $1,200, which stood when this raise was reported.");
});

test("explain claims no notice for a month that an earlier run only set", () => {
  const { stdout } = cli("explain docs/examples/budget.csv --history --id missed-1", { cwd: ROOT });
  expect(stdout).toContain("An earlier run set this change's month to March 2027");
  expect(stdout).not.toMatch(/already given|The notice of this change/);
});

test.each(["", "--,--\n"])(
  "a header that is repeated inside a history is passed over, with the underline %j",
  (underline) => {
    const [header, raise, fall] = SAMPLE.trim().split("\n");
    const input = [raise, fall].map((row) => `${header}\n${underline}${row}\n\n`).join("");
    expect(parseLines(cli(`run ${APRIL}`, { input }).stdout)).toMatchObject([
      { id: "raise" },
      { id: "fall", comparedWith: 1200 },
    ]);
  },
);

test("compare checks the further results", () => {
  const [header, raise, fall] = SAMPLE.trim().split("\n");
  const input = `${header},Expected Noticed Amount,expectedNoticeGivenFor\n${raise},"$1,200",\n${fall},1400,June 2027\n`;
  const { status, stdout } = cli(`compare ${APRIL}`, { input });
  expect(status).toBe(1);
  expect(parseLines(stdout)).toMatchObject([
    { id: "fall", changed: ["noticedAmount"], record: { previousAmount: 1500 } },
  ]);
});

test("compare says when those results need --history", () => {
  const input = SAMPLE.replace("noticeGivenFor", "Expected Noticed Amount");
  const { status, stderr } = cli(`compare ${APRIL.replace("--history ", "")}`, { input });
  expect([status, stderr]).toEqual([2, expect.stringContaining("only a history has that result. Give --history.")]);
});

test("with no previousAmount column, the warning says that only the opening amount is missing", () => {
  const { stderr } = cli(`run ${APRIL}`, { input: SAMPLE.replace("previousAmount", "remark") });
  expect(stderr).toContain("There is no previousAmount column, so every history starts from $0.");
});

test("a file that lacks a history's columns is refused, and sweep takes no history", () => {
  const cwd = scratch({ "in.csv": SAMPLE.replace("sourceId", "employer") });
  expect(cli("run in.csv --history --run-date 2027-04-25", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no column for benefitMonth or sourceId.*--benefit-month can stand in/),
  });
  expect(cli("sweep in.csv --history --run-date 2027-04-25", { cwd }).status).toBe(2);
});

test("a pipe is answered a record at a time", async () => {
  const { child, ended } = start("run --history --input-format ndjson");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  for (const record of historyCaseload(3, { changes: 3 })) {
    child.stdin.write(ndjsonLine(record));
    expect(JSON.parse((await answers.next()).value).id).toBe(record.id);
  }
  child.stdin.end();
  await ended;
});
