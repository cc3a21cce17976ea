import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cli";
import { button, editEntry, field, open, page, press, replaceInJson, setNoticeDays, shows } from "../support/page";

const AXE = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");
const CASELOAD = join(ROOT, "docs/examples/changes.csv");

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
  await press("Rulebook");
  await press("Add a rule above over-irt");
  await audit();
  await press("Cancel");
  await setNoticeDays(5);
  await editEntry("rule cf-negative");
  await replaceInJson(/"priority"/, '"priorty"');
  for (const entry of ["table calFreshIrt", "parameter noticeCutoffs", "program CF"]) await editEntry(entry);
  await audit();
  await press("Before and after");
  await shows("Guarantees and gaps", "is broken");
  await shows("Who moves", "of move");
  await shows("Fixtures", "Your draft breaks");
  await audit();
  await press("Caseload");
  await field("Choose a file").setInputFiles(CASELOAD);
  await shows("Counts", "4 records");
  await audit();
});

const hasFocus = (target) => target.evaluate((element) => element === document.activeElement);

async function tabTo(target, key = "Tab", mostPresses = 40) {
  for (let presses = 0; presses < mostPresses && !(await hasFocus(target)); presses++) await page.keyboard.press(key);
  expect(await hasFocus(target)).toBe(true);
}

async function enterOn(target, key, mostPresses) {
  await tabTo(target, key, mostPresses);
  await page.keyboard.press("Enter");
}

test("a rule is added, and a fixture that it breaks is accepted, with the keyboard alone", async () => {
  await open();
  await enterOn(button("Rulebook"));
  // It is in the overview's last row, and each row has two stops.
  await enterOn(button("Add a rule above cf-negative"), "Tab", 80);
  await field("JSON").waitFor();
  await tabTo(field("Source"));
  await page.keyboard.type("A test");
  await enterOn(button("Save to the draft"));
  await shows("Your draft", "failing fixture");
  await enterOn(button("Before and after"), "Shift+Tab", 80);
  await shows("Who moves", "Found");
  await enterOn(page.getByRole("button", { name: /^Accept: / }).first());
  await shows("Your draft", "2 changes");
});

test("a change is made, saved and tried on a caseload with the keyboard alone", async () => {
  await open();
  await enterOn(button("Rulebook"));
  await tabTo(field("Search the rulebook"));
  await page.keyboard.type("cf-anticipated-in-time");
  await enterOn(button("Edit the rule cf-anticipated-in-time"));
  await field("JSON").waitFor();
  await enterOn(button("Disable"));
  await shows("Your draft", "1 change");
  await enterOn(button("Caseload"), "Shift+Tab");
  await tabTo(field("Choose a file"));
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Space")]);
  await chooser.setFiles(CASELOAD);
  await shows("Counts", "Your draft moves 1");
  await enterOn(button("101"));
  await shows("Outcome", "Before your draft");
});
