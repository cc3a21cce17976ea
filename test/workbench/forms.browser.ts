/** The forms mark a mistake where it is, in their own words, and drop nothing. */
import { button, card, editEntry, field, open, page, press, replaceInJson, typeJson } from "../support/page";

const editor = () => page.locator(".editing");
const inEditor = (text) => editor().getByText(text).filter({ visible: true }).first().waitFor();
const isMarked = async (label) => (await field(label).getAttribute("aria-invalid")) === "true";

test("the box of an exception reads and marks mistakes as the rule editor does", async () => {
  await open();
  await editEntry("parameter noticeDays");
  await press("Add an exception");
  await field("Value 2").fill("20");
  await field("Source of value 2").fill("A test");
  for (const [text, message, marked] of [
    ['{"name":"x","fact":"program","operator":"equal","value":"CF","value":"CW"}', "is given twice", '"value"'],
    ['{"name":"x","fact":"progam","operator":"equal","value":"CF"}', 'Did you mean "program"', '"progam"'],
  ]) {
    await field("Condition of value 2").press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
    await inEditor(message);
    await editor().locator(".cm-lintRange-error").getByText(marked).waitFor();
    expect(await button("Save to the draft").isDisabled()).toBe(true);
  }
});

test("a missing first brace is called one, and an empty object is told what it lacks", async () => {
  await open();
  await editEntry("rule cf-negative");
  await replaceInJson(/^\{/, "");
  await inEditor("The first { is missing.");
  await typeJson("{}");
  await inEditor("is missing");
  expect(await editor().getByRole("status").textContent()).not.toContain("comma");
});

test("a fact whose logic changes needs a source", async () => {
  await open();
  await editEntry("fact negativeNoticeStart");
  await replaceInJson(/"verifiedDate",\s*/, "");
  await inEditor("Give its source.");
  expect([await field("Source").inputValue(), await button("Save to the draft").isDisabled()]).toEqual(["", true]);
});

test("a table marks a bad cell, warns of a slip before its source is typed, and can put a row back", async () => {
  await open();
  await editEntry("table calFreshIrt");
  await field("FY2027 for 3").fill("29x0");
  await inEditor("write dollars");
  expect([await isMarked("FY2027 for 3"), await isMarked("FY2027 for 4")]).toEqual([true, false]);
  await press("Disable");
  await inEditor(/The table calFreshIrt cannot be disabled or renamed while it is used by/);

  await field("FY2027 for 3").fill("296");
  await inEditor("296 for size 3, which is out of step");
  await press("Remove FY2027");
  await press("Put back FY2027");
  expect(await field("FY2027 for 3").inputValue()).toBe("296");
  await field("FY2027 for each more").fill("");
  await inEditor("has nothing under Each more");
  await field("FY2027 from").fill("2026-09-01");
  await inEditor("runs through");
  expect(await isMarked("FY2027 from")).toBe(true);
  await field("Name of row 1").fill("FY2026");
  await inEditor("Two rows are called FY2026.");
});

test("a parameter's form names no key of the JSON", async () => {
  await open();
  await editEntry("parameter noticeDays");
  await press("Add a later value");
  await field("Value 2").fill("12");
  await inEditor("A later value has no start. Give its date under From.");
  await press("Add an exception");
  await field("Value 3").fill("14");
  await press("Remove value 2");
  await press("Remove value 1");
  await inEditor("The first value must be no exception");
  expect(await editor().getByRole("status").textContent()).not.toMatch(/"from"|"when"|addValues/);
  await press("Put back value 1 (10)");
  expect(await field("Value 1").inputValue()).toBe("10");
});

test.each([
  [
    ["FY2020", "FY2021"],
    ["FY2020", "FY2021"],
  ],
  [
    ["FY2021", "FY2020"],
    ["FY2021", "FY2020"],
  ],
  [
    ["FY2020", "FY2023", "FY2021"],
    ["FY2023", "FY2020", "FY2021"],
  ],
])("rows that are removed as %j and put back as %j keep their order", async (removed, putBack) => {
  await open();
  await editEntry("table calFreshIrt");
  for (const name of removed) await press(`Remove ${name}`);
  for (const name of putBack) await press(`Put back ${name}`);
  const names = await editor()
    .locator("input.name")
    .evaluateAll((boxes) => boxes.map(({ value }) => value));
  expect(names.slice(0, 6)).toEqual(["FY2019", "FY2020", "FY2021", "FY2022", "FY2023", "FY2024"]);
});

test("a table's form shows all its warnings, and again when it is reopened", async () => {
  await open();
  await editEntry("table calFreshIrt");
  const slips = { FY2020: "231", FY2023: "249", FY2027: "296" };
  for (const [row, figure] of Object.entries(slips)) await field(`${row} for 3`).fill(figure);
  const showsAll = () =>
    Promise.all(
      Object.values(slips).map((figure) =>
        editor().getByRole("status").getByText(`${figure} for size 3`).first().waitFor(),
      ),
    );
  await showsAll();
  for (const row of Object.keys(slips)) await field(`Source of ${row}`).fill("A test");
  await press("Save to the draft");
  await editEntry("table calFreshIrt");
  await showsAll();
});

test("the decision table shows what an edited test really tests", async () => {
  await open();
  await editEntry("rule no-mid-period-treatment");
  await replaceInJson(/"GR",\s*/, "");
  await field("Source").fill("A test");
  await press("Save to the draft");
  await card("The decision").getByText("The program is General Relief or CAPI (program is CAPI)").waitFor();
  await card("The decision").getByText("The program is Medi-Cal", { exact: true }).waitFor();
});

test("advice about what the runner needs, or about a name that is taken, speaks of no file", async () => {
  await open();
  await editEntry("parameter noticeDays");
  await press("Disable");
  await inEditor("Every result needs the parameter noticeDays");
  await press("Cancel");
  await editEntry("New program");
  await field("Name").fill("CalFresh");
  await field("Description").fill("Again.");
  await inEditor("Choose another name or spelling");
});
