import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COLUMNS, caseload, csvLine, writeCaseload } from "../support/caseload";
import { cli } from "../support/cli";
import { card, cwd, download, field, open, page, press, setNoticeDays, shows } from "../support/page";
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
  expect(await barsOf("Errors by field")).toEqual(run.byErrorField);
  expect(run.byErrorField.reportDate).toBe(8);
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
