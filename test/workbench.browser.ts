import { existsSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { readFixtures, runFixtures } from "../src/analysis/fixtures";
import { findProject } from "../src/files/fixture-files";
import { loadRuleSet } from "../src/ruleset/load";
import { cli, ROOT, scratch } from "./support/cli";
import { RAISE } from "./support/records";
import { leaf, rule } from "./support/rules";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
const AXE = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");
const DESIGN = join(ROOT, "docs/examples/design.json");

let browser;
let page;
let cwd;
let surprises;

beforeAll(async () => {
  if (!executablePath) throw new Error("No Chromium was found. Put it on PATH, or set CHROMIUM to its path.");
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());
afterEach(async () => {
  await page.context().close();
  expect(surprises).toEqual([]);
});

/** Any request but the page's own, any script error and any refusal by its security policy fails the test. */
async function open({ args = "", files = {}, width = 1280 } = {}) {
  cwd = scratch(files);
  expect(cli(`workbench -o page.html ${args}`.trim(), { cwd }).status).toBe(0);
  const url = pathToFileURL(join(cwd, "page.html")).href;
  surprises = [];
  page = await browser.newPage({ viewport: { width, height: 800 } });
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  page.on("pageerror", (error) => surprises.push(error.stack));
  page.on("console", (message) => message.type() === "error" && surprises.push(message.text()));
  await page.goto(url);
}

const card = (name) => page.getByRole("region", { name, exact: true });
const shows = (name, text) => card(name).getByText(text).first().waitFor();
const view = (name) => page.getByRole("button", { name, exact: true }).click();
const field = (name) => page.getByLabel(name, { exact: true });

async function download(link, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: link }).click()]);
  await file.saveAs(join(cwd, name));
  return JSON.parse(readFileSync(join(cwd, name), "utf8"));
}

async function editFile(name, from, to) {
  await field("File").selectOption(name);
  await field(`JSON of ${name}`).fill((await field(`JSON of ${name}`).inputValue()).replace(from, to));
}

async function expectDownloadToAgree() {
  await page.locator("#after dd").first().waitFor();
  await page.locator('[aria-busy="true"]').waitFor({ state: "detached" });
  const change = await download("Download the change", "change.json");
  const onCommandLine = JSON.parse(
    cli(["run", DESIGN, "--rules", "change.json", "--format", "json"], { cwd }).stdout,
  )[0];
  expect(JSON.parse(await page.locator("#after-json").textContent())).toEqual(onCommandLine);
  return { change, result: onCommandLine };
}

test("it opens on the design's example, is under 1 MB, and names no folder", async () => {
  await open();
  await shows("Outcome", "Mid Period Anticipated Income");
  expect(await page.getByRole("img").getAttribute("aria-label")).toMatch(
    /Notice deadline: Feb 19\. 10 notice days: Feb 20 to Feb 29\..*Apply Date: Mar 1/,
  );
  expect(statSync(join(cwd, "page.html")).size).toBeLessThan(1_000_000);
  expect(readFileSync(join(cwd, "page.html"), "utf8")).not.toContain(`${ROOT}/`);
});

test("every fixture gets the same result in the page as in Node", async () => {
  await open();
  const project = findProject("default", undefined);
  const runs = await runFixtures(loadRuleSet(project.rules), readFixtures(project.fixtures));
  expect(runs.length).toBeGreaterThan(100);
  for (const [index, { decided }] of runs.entries()) {
    await field("Start from a fixture").selectOption(String(index));
    const result = await page.locator('[aria-busy="false"] #result-json').textContent();
    expect(JSON.parse(result)).toEqual(decided.trace.result);
  }
});

test("the calendar shows the day on which March turns to April, by mouse and by keyboard", async () => {
  await open();
  await page.getByRole("button", { name: "Run on February 19, 2020: March 1, 2020" }).click();
  await page.getByRole("button", { name: "February 19, 2020", pressed: true }).waitFor();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await shows("Outcome", "April 1, 2020");
  await shows("Why", "Why not Mid Period Anticipated Income");
  expect(await field("Run date").inputValue()).toBe("2020-02-20");
});

test("typing decides at once; an error shows beside its field; a saved fixture passes", async () => {
  await open();
  await field("Verified date").fill("2/30/2020");
  expect(await page.locator('#verifiedDate[aria-invalid="true"] + .error').textContent()).toContain("not a real date");
  await field("Verified date").fill("2/25/2020");
  await shows("Outcome", "verified-after-run");
  const { cases } = await download("Save as fixture", "saved.json");
  expect(cases).toMatchObject([{ record: { verifiedDate: "2020-02-25" }, expect: { applyDate: "2020-04-01" } }]);
  expect(cli("test saved.json", { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passed") });
});

test("the rulebook marks the deciding rule and the assumptions, opens a fixture, and prints without controls", async () => {
  await open();
  await view("Rulebook");
  expect(await page.locator("article[aria-current]").getAttribute("id")).toBe("rule-cf-anticipated-in-time");
  expect(await page.locator("#rule-period-required .badge").textContent()).toBe("Assumption");
  await shows("Table: calFreshIrt", "ACIN I-46-25");
  await page.emulateMedia({ media: "print" });
  expect(await page.getByRole("button").count()).toBe(0);
  await page.emulateMedia({ media: "screen" });
  await page.locator("#rule-cash-aid-held summary").click();
  await page.getByRole("button", { name: "Row 10: nor RCA" }).click();
  await shows("Outcome", "Mid Period - Held");
});

test("a changed parameter shows its effects, and its download gives the same on the command line", async () => {
  await open();
  await view("Change a rule");
  await field("noticeDays").fill("5");
  await shows("Guarantees and gaps", '"type-2-has-ten-days" is broken');
  await shows("Fixtures", "A 28-day month, to the 18th: the next day is too late");
  await field("noticeDays").fill("25");
  await shows("Your case", "April 1, 2020");
  await shows("Guarantees and gaps", "No guarantee is broken");
  const { change, result } = await expectDownloadToAgree();
  expect([change.extends, Object.keys(change.parameters), result.applyDate]).toEqual([
    "default",
    ["noticeDays"],
    "2020-04-01",
  ]);
});

test("a fault shows at its line; a change over a user's own rules downloads whole", async () => {
  await open({
    args: "--rules mine.json",
    files: { "mine.json": { extends: "default", parameters: { verificationDays: 12 } } },
  });
  await view("Change a rule");
  await editFile("conditions.json", '"Participant Provided - Written"]', '"Intak"]');
  await shows("Your change", 'Did you mean "Intake"?');
  await field("File").selectOption("irt.json");
  await page.getByRole("button", { name: /^conditions\.json, line \d+/ }).click();
  expect(
    await field("JSON of conditions.json").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)),
  ).toMatch(/^"Intak"/);
  await editFile("conditions.json", '"Intak"', '"Other"');
  const { change, result } = await expectDownloadToAgree();
  expect([change.extends, change.parameters.verificationDays.value, result.rule]).toEqual([null, 12, "cf-negative"]);
});

test("leaving asks first, but only while a change is unsaved", async () => {
  await open();
  await view("Change a rule");
  await field("noticeDays").fill("15");
  await shows("Fixtures", "that passed before");
  const asked = [];
  page.on("dialog", (dialog) => asked.push(dialog.type()) && dialog.dismiss());
  await Promise.all([page.waitForEvent("dialog"), page.evaluate(() => void setTimeout(() => location.reload()))]);
  await download("Download the change", "change.json");
  await page.evaluate(() => new Promise((done) => setTimeout(done, 200)));
  await page.reload();
  expect(asked).toEqual(["beforeunload"]);
});

test("text from rules and records stays text", async () => {
  const text = '</script><img src="x.png"><!--<script>';
  const marked = { ...rule("marked", 2000, [leaf("program", "equal", "CF")]), description: text };
  const files = {
    "mine.json": { extends: "default", rules: [marked] },
    "f.json": { cases: [{ title: text, record: { ...RAISE, program: text }, expect: { status: "error" } }] },
  };
  await open({ args: "--rules mine.json --fixtures f.json", files });
  await shows("Why", text);
  await field("Start from a fixture").selectOption({ label: text });
  await shows("Outcome", text);
  await view("Rulebook");
  await shows("Rules", text);
  expect(await page.locator("img").count()).toBe(0);
});

test.each([1280, 360])("at %d pixels, axe finds nothing serious and nothing overflows", async (width) => {
  await open({ width });
  await page.evaluate(AXE);
  async function audit() {
    const { violations, passes } = await page.evaluate("axe.run()");
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(passes.length).toBeGreaterThan(10);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
  await field("Verified date").fill("2020-02-25");
  await shows("If EDBC ran on another day", "April 1, 2020");
  await audit();
  await field("New amount").fill("x");
  await audit();
  await view("Rulebook");
  await audit();
  await view("Change a rule");
  await field("noticeDays").fill("5");
  await shows("Guarantees and gaps", "is broken");
  await audit();
});
