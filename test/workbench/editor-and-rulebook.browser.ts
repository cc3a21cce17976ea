/** The page loses no typing, shows a mistake where it is made, and leads from a rule to its parts. */
import {
  button,
  card,
  editEntry,
  field,
  open,
  openChange,
  page,
  press,
  replaceInJson,
  resultOf,
  shows,
  typeJson,
} from "../support/page";
import { exemption, WAIVER } from "../support/rules";

const inEditor = (text) => page.locator(".editing").getByText(text).filter({ visible: true }).first().waitFor();

test("Cancel, Disable and Open a change ask before they lose anything", async () => {
  await open({ files: { "other.json": { extends: "default", parameters: { noticeDays: 30 } } } });
  await editEntry("rule amount-unchanged");
  await replaceInJson(/"description": "/, '"description": "Typed: ');
  for (const name of ["Cancel", "Disable"]) {
    await press(name);
    await inEditor("What you typed here is not saved");
    await press("Keep editing");
  }
  await press("Save to the draft");
  await openChange("other.json");
  await press("Do not open it");
  await shows("Rules", "Typed: ");
  await openChange("other.json");
  await press("Add it to my draft");
  await shows("Your draft", "2 changes");
  await openChange("other.json");
  await press("Open it as it is");
  await shows("Your draft", "1 change");
});

test("an editor that was left open does not silently undo what came after it", async () => {
  await open({ files: { "other.json": { extends: "default", parameters: { noticeDays: 30 } } } });
  await editEntry("parameter noticeDays");
  await field("Description").fill("Typed before the file was opened.");
  await openChange("other.json");
  await shows("Your draft", "1 change");
  await press("Save to the draft");
  await inEditor("has changed since you began this edit");
});

test("a renamed rule breaks no fixture, and a name that is in use is not said to be disabled", async () => {
  await open();
  await editEntry("rule cf-negative");
  await replaceInJson(/"cf-negative"/, '"cf-increase"');
  await press("Save to the draft");
  await press("Before and after");
  await shows("Fixtures", "Your draft breaks none");
  await editEntry("fact amountBefore");
  await field("Name").fill("earlierAmount");
  await inEditor(/The fact amountBefore cannot be disabled or renamed while it is used by the condition /);
});

test("an emptied entry cannot be saved, and a missing brace is called one", async () => {
  await open();
  await press("Rulebook");
  for (const name of [
    "Add a rule above over-irt",
    "Edit the warning reported-after-run",
    "Edit the fact amountBefore",
  ]) {
    await press(name);
    await field("JSON").press("ControlOrMeta+a");
    await page.keyboard.press("Delete");
    await inEditor("It is empty.");
    expect(await button("Save to the draft").isDisabled()).toBe(true);
    await typeJson('{"conditions": {"all": [{"condition": "negative"]}}');
    await inEditor(/is never closed/);
    await press("Cancel");
    await press("Throw it away");
  }
});

test("a citation comes back with its value, and a cell's fault names its row and column", async () => {
  await open();
  await editEntry("parameter noticeDays");
  const citation = await field("Source of the value").inputValue();
  await field("Value").fill("105");
  expect(await field("Source of the value").inputValue()).toBe("");
  await field("Value").fill("10");
  expect(await field("Source of the value").inputValue()).toBe(citation);
  await press("Cancel");
  await editEntry("table calFreshIrt");
  await field("FY2026 for 3").fill("28x8");
  await inEditor("Row FY2026, size 3: write dollars");
});

test("check's warnings show in the editor, on the entry, and before Download, with no line numbers", async () => {
  await open();
  await editEntry("table calFreshIrt");
  await field("FY2027 for 3").fill("296");
  await field("Source of FY2027").fill("A test");
  await inEditor("296 for size 3, which is out of step");
  await press("Save to the draft");
  await shows("Tables", "296 for size 3, which is out of step");
  await editEntry("guarantee prior-apply-date-never-moves");
  await press("Disable");
  await inEditor('"prior-apply-date-never-moves" has been removed');
  await press("Disable anyway");
  await press("Download");
  expect(await card("Your draft").getByRole("alert").textContent()).toMatch(/has been .* fixtures? would fail/);

  await editEntry("rule cf-negative");
  await replaceInJson(/"priority": \d+/, '"priority": 600');
  await inEditor(/also belongs to "over-irt"\. Give/);
});

test("the overview says when and from what date, and entries link both ways", async () => {
  await open();
  await press("Rulebook");
  const row = card("The decision").getByRole("row").filter({ hasText: "beneficial-verified-timely" });
  expect(await row.textContent()).toMatch(/It was verified timely.*[Ll]ate(r|st) of .*report date.*begin date/);

  await field("Search the rulebook").fill("cf-negative-unverified");
  await page.locator("#rules-cf-negative-unverified").getByRole("link", { name: "condition negative" }).click();
  await page.locator("#conditions-negative").getByRole("link", { name: "rule over-irt" }).click();
  expect(new URL(page.url()).hash).toBe("#rules-over-irt");
});

test("search reads the words on the page, and starts at its first result", async () => {
  await open();
  await press("Rulebook");
  await page.evaluate(() => scrollTo(0, 5000));
  await field("Search the rulebook").fill("2,960");
  await page.getByText("1 found.").waitFor();
  await field("Search the rulebook").fill("participant provided");
  await page.locator("#rules-cf-anticipated-in-time").waitFor();
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await field("Search the rulebook").fill("greaterThanInclusive");
  await page.getByText("0 found.").waitFor();
});

test("the Rulebook shows an exemption, and names it with its guarantees", async () => {
  await open({ args: "--rules v.json", files: { "v.json": { ...WAIVER, exemptions: [exemption()] } } });
  await press("Rulebook");
  await shows("Exemptions", "type-2-has-ten-days");
  await shows("Guarantees", "Notice may be waived.");
});

test("a case can be cleared, its errors use the form's labels, and the calendar follows the run date", async () => {
  await open();
  await resultOf({ runDate: "2020-09-15" });
  await shows("If EDBC ran on another day", "September 2020");
  expect(await field("Program").locator("option:checked").textContent()).toBe("CalFresh");
  await press("Clear the case");
  await shows("Outcome", '"Run date" is missing.');
  expect(await card("Outcome").textContent()).not.toMatch(/runDate|option/);
});
