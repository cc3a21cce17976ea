import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { COLUMNS, caseload, csvLine, writeCaseload } from "../support/caseload";
import { cli } from "../support/cli";
import {
  button,
  card,
  cwd,
  download,
  editEntry,
  field,
  open,
  page,
  press,
  replaceInJson,
  resultOf,
  saveAsFixture,
  setNoticeDays,
  shows,
} from "../support/page";
import { workbook } from "../support/workbook";

const RECORDS = [...caseload(400)].map((record, index) => (index % 50 ? record : { ...record, reportDate: "soon" }));
const FILES = {
  "in.csv": `${COLUMNS.join(",")}\n${RECORDS.map((record) => csvLine(record)).join("")}`,
  "in.json": RECORDS,
  "in.xlsx": workbook({ Data: [COLUMNS, ...RECORDS.map((record) => COLUMNS.map((name) => record[name]))] }),
};

function onCommandLine(args) {
  const { stdout } = cli(`${args} --format csv --summary summary.json`, { cwd });
  return { csv: stdout, ...JSON.parse(readFileSync(join(cwd, "summary.json"), "utf8")) };
}

async function barsOf(title) {
  const bars = await card(title).locator("button.count").allTextContents();
  return Object.fromEntries(bars.map((text) => text.trim().split(/ (?=\d+$)/)).map(([name, n]) => [name, Number(n)]));
}

test.each(Object.keys(FILES))("%s gives the counts and lists that run and diff give", async (name) => {
  await open({ files: FILES });
  await press("Caseload");
  await field("Choose a file").setInputFiles(join(cwd, name));
  const run = onCommandLine(`run ${name}`);
  await shows("Counts", `400 records: ${400 - run.errors} decided, ${run.errors} errors.`);
  expect(await barsOf("By Apply Reason")).toMatchObject(run.byApplyReason);
  const inWords = ([code, count]) => [
    readRuleSet("default").definition.warnings.get(code).description.slice(0, -1),
    count,
  ];
  expect(await barsOf("By warning")).toEqual(Object.fromEntries(Object.entries(run.byWarning).map(inWords)));
  const errorBars = await barsOf("Errors by field");
  expect(Object.values(errorBars).sort()).toEqual(Object.values(run.byErrorField).sort());
  expect(errorBars["Report date"]).toBe(8);
  expect(await download("Download the results", "results.csv")).toBe(run.csv);

  await setNoticeDays(25);
  await download("Download", "change.json");
  await press("Caseload");
  const diff = onCommandLine(`diff default change.json ${name}`);
  expect(diff.moved).toBeGreaterThan(10);
  await shows("Counts", `Your draft moves ${diff.moved}.`);
  expect(await download("Download who moves", "moves.csv")).toBe(diff.csv);
  await card("Records").getByRole("button").first().click();
  await shows("Outcome", "Before your draft");
});

test("a dropped file is read, and one that is no caseload is refused in plain words", async () => {
  await open();
  await press("Caseload");
  const drop = (name, text) =>
    page.evaluate(
      ([fileName, content]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], fileName));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, text],
    );
  await page.getByText("or drop one here").waitFor();
  await page.evaluate(() => new Promise((done) => setTimeout(done, 200)));
  await drop("in.csv", FILES["in.csv"]);
  await shows("Counts", "400 records");
  await drop("other.csv", "a,b\n1,2\n");
  expect(await card("Caseload").getByRole("alert").textContent()).toContain("other.csv");
});

test("100,000 records show progress, and the page answers meanwhile", async () => {
  await open();
  await press("Caseload");
  await field("Choose a file").setInputFiles(writeCaseload(join(cwd, "large.csv"), 100_000));
  const soFar = await page.getByText(/[1-9][\d,]+ records so far/).textContent();
  expect(Number(soFar.replace(/\D/g, ""))).toBeLessThan(100_000);
  // Typed and answered between two steps of the reading.
  const answered = await page.evaluate(async () => {
    document.querySelector("nav button").click();
    await new Promise(requestAnimationFrame);
    return Boolean(document.querySelector("#field-runDate") && document.querySelector("progress"));
  });
  expect(answered).toBe(true);
  await press("Caseload");
  await shows("Counts", "100,000 records");
});

const HEADER =
  "id,caseId,program,changeReason,reportDate,verifiedDate,beginDate,runDate,periodStart,previousAmount,newAmount,overIrt,infoSource";
const AGENCY = `${HEADER}\nsecret-id,secret-case,CF,Other,2027-02-10,2027-02-10,2027-02-05,2027-02-10,2027-01,1200,1500,N,verified-upon-receipt\n`;

async function choose(name) {
  await press("Caseload");
  await field("Choose a file").setInputFiles(join(cwd, name));
}

test("an opened record has the answer that it is listed with, and a fixture of it holds no id", async () => {
  await open({ files: { "agency.csv": AGENCY } });
  await choose("agency.csv");
  await page.getByText("Run date and date order").click();
  await field("Date order").selectOption("Day first");
  await field("Run date for every record").fill("3/4/2027");
  // Notice on April 3 is in time for May. On March 4 it would be in time for April.
  await shows("Records", "May 1, 2027");
  await press("secret-id");
  await shows("The case", "From agency.csv: id secret-id, case secret-case.");
  expect(await resultOf()).toMatchObject({ applyDate: "2027-05-01", rule: "cf-negative" });
  await field("Rule set").selectOption("calfresh-2026");
  await shows("Outcome", "Mid Period - Agency Verified");

  await saveAsFixture("From a real case");
  const text = await download("Download", "change.json");
  expect(text).not.toContain("secret");
  expect(JSON.parse(text).fixtures[0].expect).toMatchObject({ applyDate: "2027-05-01", nextStep: "send-notice" });
});

test("the run date and the date order stay for another file, and show beside its counts", async () => {
  await open({ files: { "agency.csv": AGENCY, "next.csv": AGENCY } });
  await choose("agency.csv");
  await page.getByText("Run date and date order").click();
  await field("Run date for every record").fill("2027-04-03");
  await page.getByText("Run date and date order: 2027-04-03").waitFor();
  await choose("next.csv");
  await shows("Caseload", "next.csv");
  await shows("Counts", "Run date: April 3, 2027, for every record.");
  expect(await field("Run date for every record").inputValue()).toBe("2027-04-03");
});

test("any record can be reached, and the focus follows a bar to its list", async () => {
  await open({ files: FILES });
  await choose("in.csv");
  await press("Next records");
  await button(RECORDS[50].id).waitFor();
  await field("Find by id or case number").fill(RECORDS[399].id);
  await button(RECORDS[399].id).waitFor();
  await card("Errors by field")
    .getByRole("button", { name: /^Report date/ })
    .click();
  await button(RECORDS[350].id).waitFor();
  expect(await page.evaluate(() => document.activeElement.id)).toBe("records");
});

test("a caseload that has changed on disk is not passed off as having no move", async () => {
  await open({ files: { "agency.csv": AGENCY } });
  await choose("agency.csv");
  await shows("Counts", "1 record");
  await editEntry("rule cf-negative");
  await replaceInJson(/"description": "/, '"description": "In other words: ');
  rmSync(join(cwd, "agency.csv"));
  await press("Save to the draft");
  await press("Before and after");
  await shows("Who moves", "Your caseload was not tried. agency.csv has changed or gone");
  expect(await card("Who moves").textContent()).not.toContain("Found no move");
});

test("a refusal names no flag", async () => {
  await open({ files: { "short.csv": AGENCY.replace("runDate", "x").replace("beginDate", "y") } });
  await choose("short.csv");
  expect(await card("Caseload").getByRole("alert").textContent()).toMatch(/^(?!.*--).*no column for beginDate/);
});
