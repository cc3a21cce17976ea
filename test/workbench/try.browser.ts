import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { findProject } from "../../src/testing/find-fixtures";
import { runFixtures } from "../../src/testing/fixtures";
import { readSuite } from "../../src/testing/suites";
import { cli, ROOT } from "../support/cli";
import { FIXTURE_COUNT } from "../support/fixtures";
import { card, cwd, download, field, open, page, press, resultOf, shows } from "../support/page";
import { RAISE } from "../support/records";
import { leaf, rule } from "../support/rules";

test("it opens on the design's example, is under 2 MB, and names no folder", async () => {
  await open();
  await shows("Outcome", "Mid Period Anticipated Income");
  expect(await page.getByRole("img").getAttribute("aria-label")).toMatch(
    /Notice deadline: Feb 19\. 10 notice days: Feb 20 to Feb 29\..*Apply Date: Mar 1/,
  );
  expect(statSync(join(cwd, "page.html")).size).toBeLessThan(2_000_000);
  expect(readFileSync(join(cwd, "page.html"), "utf8")).not.toContain(`${ROOT}/`);
});

test.each(["default", "calfresh-2026"])("every fixture of %s gets the same result as in Node", async (name) => {
  await open();
  await field("Rule set").selectOption(name);
  const { ruleSet, fixtures } = await readSuite(findProject(name, undefined).main, {});
  const runs = await runFixtures(ruleSet, fixtures);
  expect(runs.length).toBeGreaterThan(60);
  for (const [index, { decided }] of runs.entries()) {
    await field("Start from a fixture").selectOption(String(index));
    const result = await page.locator('[aria-busy="false"] #result-json').textContent();
    expect(JSON.parse(result)).toEqual(decided.trace.result);
  }
});

test("the form follows the rule set's fields", async () => {
  await open();
  await shows("Outcome", "March 1, 2020");
  expect(await page.locator("#field-infoSource").count()).toBe(0);
  await field("Rule set").selectOption("calfresh-2026");
  await shows("Outcome", "Mid Period - Held");
  expect(await resultOf({ infoSource: "county-initiated" })).toMatchObject({ applyDate: "2020-03-01" });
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
  expect(await page.locator('[aria-invalid="true"] + .error').textContent()).toContain("not a real date");
  await field("Verified date").fill("2/25/2020");
  await shows("Outcome", "verified-after-run");
  await field("Title: the policy that this case pins").fill("Late proof");
  await press("Save as fixture");
  const { fixtures } = JSON.parse(await download("Download", "saved.json"));
  expect(fixtures).toMatchObject([{ record: { verifiedDate: "2020-02-25" }, expect: { applyDate: "2020-04-01" } }]);
  expect(cli("test --rules saved.json", { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${FIXTURE_COUNT + 1} passed`),
  });
});

test("the Rulebook opens on the policy, is searched, opens a fixture, and prints without controls", async () => {
  await open();
  await press("Rulebook");
  const chapters = await page.getByRole("navigation", { name: "Chapters" }).getByRole("link").allTextContents();
  expect([chapters[0], chapters.at(-1)]).toEqual(["The decision", "Bad records"]);
  expect(await page.locator("article[aria-current]").getAttribute("id")).toBe("rules-cf-anticipated-in-time");
  expect(await page.locator("#rules-period-required .badge").textContent()).toBe("Assumption");
  await shows("Tables", "ACIN I-46-25");
  await page.emulateMedia({ media: "print" });
  expect(await page.getByRole("button").count()).toBe(0);
  await page.emulateMedia({ media: "screen" });
  await field("Search the rulebook").fill("cash-aid-held");
  await page.getByText("1 found.").waitFor();
  await card("Rules").locator("summary").click();
  await page.getByRole("button", { name: "Row 10: nor RCA" }).click();
  await shows("Outcome", "Mid Period - Held");
});

test("text from rules and records stays text", async () => {
  const text = '</script><img src="x.png"><!--<script>';
  const marked = { ...rule("marked", 2000, [leaf("program", "equal", "CF")]), description: text };
  const files = {
    "mine.json": { extends: "default", rules: [marked] },
    "f.json": { cases: [{ title: text, record: { ...RAISE, program: text }, expect: { status: "error" } }] },
    "in.json": [{ ...RAISE, id: text }],
  };
  await open({ args: "--rules mine.json --fixtures f.json", files });
  await shows("Why", text);
  await field("Start from a fixture").selectOption({ label: text });
  await shows("Outcome", text);
  await press("Rulebook");
  await shows("Rules", text);
  await press("Caseload");
  await field("Choose a file").setInputFiles(join(cwd, "in.json"));
  await shows("Records", text);
  expect(await page.locator("img").count()).toBe(0);
});
