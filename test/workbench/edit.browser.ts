import { join } from "node:path";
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
  setNoticeDays,
  shows,
  typeJson,
} from "../support/page";
import { RAISE } from "../support/records";
import { described, leaf, NEXT_IRT_ROW, rule } from "../support/rules";

/** The download must be short, and give on the command line what the page gives for the design's example with these fields. */
async function downloadAndRun(typed, by = "Download") {
  const { id, ...inPage } = await resultOf(typed);
  const text = await download(by, "change.json");
  expect(text.split("\n").length).toBeLessThan(45);
  const input = JSON.stringify({ ...RAISE, ...typed, id: undefined });
  const { id: none, ...onCommandLine } = JSON.parse(cli("run --rules change.json", { cwd, input }).stdout);
  expect(inPage).toEqual(onCommandLine);
  const { formatVersion, description, ...change } = JSON.parse(text);
  return { change, result: inPage };
}

test("drop the verified date from the notice count", async () => {
  await open();
  await editEntry("fact anticipatedNoticeStart");
  await shows("Editing the fact anticipatedNoticeStart", "fact anticipatedNoticeMonth");
  await replaceInJson(/"verifiedDate",\s*/, "");
  await field("Source").fill("A test");
  await press("Save to the draft");
  const { change, result } = await downloadAndRun({ verifiedDate: "2020-02-25" });
  expect(change).toEqual({
    extends: "default",
    facts: { anticipatedNoticeStart: expect.objectContaining({ latestOf: ["runDate", "reportDate"] }) },
  });
  expect(result.applyDate).toBe("2020-03-01");
  await shows("Outcome", /Before your draft.*April 1, 2020/);
});

test("rename an Apply Reason, keeping the old name as a spelling", async () => {
  await open();
  await editEntry("Apply Reason Mid Period - Negative");
  await field("Name").fill("Mid Period - Increase");
  await press("Save to the draft");
  const prior = { priorApplyDate: "2020-04-01", priorApplyReason: "Mid Period - Negative" };
  expect(await resultOf({ runDate: "2020-02-25" })).toMatchObject({ applyReason: "Mid Period - Increase" });
  const { change } = await downloadAndRun({ runDate: "2020-02-25" });
  expect(change).toEqual({
    extends: "default",
    disable: ["applyReasons.Mid Period - Negative"],
    applyReasons: {
      "Mid Period - Increase": expect.objectContaining({
        spellings: expect.arrayContaining(["Mid Period - Negative"]),
      }),
    },
  });
  const { stdout } = cli("run --rules change.json", { cwd, input: JSON.stringify({ ...RAISE, ...prior }) });
  expect(JSON.parse(stdout)).toMatchObject({ applyReason: "Mid Period - Increase", rule: "already-applied" });
});

test("add an IRT year, which needs its source", async () => {
  await open();
  await editEntry("table calFreshIrt");
  await press("Add a row");
  const { name, from, amounts, eachAdditional } = NEXT_IRT_ROW;
  const year = Number(from.slice(0, 4));
  for (const [index, amount] of amounts.entries()) await field(`${name} for ${index + 1}`).fill(`$${amount}`);
  await field(`${name} for each more`).fill(String(eachAdditional));
  await page.getByText("Give the source of the new value.").waitFor();
  expect(await button("Save to the draft").isDisabled()).toBe(true);
  await field(`Source of ${name}`).fill("Made up for a test");
  await press("Save to the draft");
  const day = `${year}-11-10`;
  const dates = {
    reportDate: day,
    verifiedDate: day,
    runDate: day,
    beginDate: `${year}-12-01`,
    periodStart: `${year}-10`,
  };
  const { change, result } = await downloadAndRun({
    ...dates,
    overIrt: "",
    householdIncome: String(amounts[1] + 1),
    householdSize: "2",
  });
  expect(change).toEqual({
    extends: "default",
    tables: { calFreshIrt: { addRows: [expect.objectContaining(NEXT_IRT_ROW)] } },
  });
  expect(result).toMatchObject({ rule: "over-irt", applyDate: `${year + 1}-01-01` });
});

test("add a field, and a rule that reads it", async () => {
  await open();
  await editEntry("New field");
  await field("Name").fill("county");
  await typeJson({ ...described({ type: "text", values: ["Kern", "Inyo"] }), label: "county" });
  await press("Save to the draft");
  await press("Add a rule above cf-anticipated-in-time");
  const held = { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } };
  await typeJson(
    rule("kern-holds", 325, [{ condition: "midPeriodAnticipatedIncome" }, leaf("county", "equal", "Kern")], held),
  );
  await press("Save to the draft");
  expect(await resultOf({ county: "Inyo" })).toMatchObject({ rule: "cf-anticipated-in-time" });
  const { change, result } = await downloadAndRun({ county: "Kern" });
  expect(Object.keys(change).sort()).toEqual(["extends", "fields", "rules"]);
  expect(result).toMatchObject({ status: "held", rule: "kern-holds" });
});

test("a dated value and a cutoff are typed into small tables", async () => {
  await open();
  await editEntry("parameter noticeDays");
  await press("Add a later value");
  await field("Start of value 2").fill("1/1/2028");
  await field("Value 2").fill("15");
  await field("Source of value 2").fill("A test");
  await press("Save to the draft");
  await editEntry("parameter noticeCutoffs");
  await press("Add a cutoff");
  await field("Benefit month 1").fill("2020-03");
  await field("Last mailing day 1").fill("2020-02-07");
  await field("Source of the value").fill("A test");
  await press("Save to the draft");
  const { change, result } = await downloadAndRun({});
  expect(change.parameters).toMatchObject({
    noticeDays: { values: [{ value: 10 }, { from: "2028-01-01", value: 15 }] },
    noticeCutoffs: { value: { "2020-03": "2020-02-07" } },
  });
  expect(result.applyDate).toBe("2020-04-01");
});

test("a value with a condition is added, read and edited", async () => {
  await open();
  await editEntry("parameter noticeDays");
  await press("Add an exception");
  await field("Value 2").fill("25");
  await field("Condition of value 2").press("ControlOrMeta+a");
  await page.keyboard.insertText(JSON.stringify({ ...leaf("program", "equal", "CF"), name: "It is CalFresh" }));
  await field("Source of value 2").fill("A test");
  await press("Save to the draft");
  await shows("Parameters", "It is CalFresh");
  // 25 days before March 1, 2020 have gone by on February 10, and 15 have not.
  expect((await resultOf()).applyDate).toBe("2020-04-01");
  await editEntry("parameter noticeDays");
  await field("Value 2").fill("15");
  await field("Source of value 2").fill("Another test");
  await press("Save to the draft");
  const { change, result } = await downloadAndRun({});
  expect(JSON.stringify(change.parameters.noticeDays)).toContain('"It is CalFresh"');
  expect(result).toMatchObject({ applyDate: "2020-03-01", noticeDeadline: "2020-02-14" });
});

test("changing what a rule does asks for its source, and changing its words does not", async () => {
  await open();
  await editEntry("rule cf-negative");
  await replaceInJson(/"description": "/, '"description": "In other words: ');
  await page.getByText("In other words:").last().waitFor();
  expect(await button("Save to the draft").isEnabled()).toBe(true);
  await replaceInJson(/"priority": (\d+)/, (_, priority) => `"priority": ${Number(priority) + 1}`);
  await page.getByText("Give its source.").waitFor();
  expect(await button("Save to the draft").isDisabled()).toBe(true);
  await field("Source").fill("A county letter");
  await press("Save to the draft");
  await shows("Rules", "A county letter");
});

test("a new entry starts with no fault, and the id field cannot be edited", async () => {
  await open();
  await press("Rulebook");
  expect(await button("Edit the field id").count()).toBe(0);
  const buttons = await page.getByRole("button", { name: /^New |^Add a rule above / }).all();
  expect(buttons.length).toBeGreaterThan(25);
  for (const name of [
    "Add a rule above over-irt",
    "New warning",
    "New guarantee",
    "New exemption",
    "New condition",
    "New fact",
  ]) {
    await press(name);
    if (await field("Name").count()) await field("Name").fill("mine");
    await field("JSON").waitFor();
    expect(await page.locator(".editing .problem").allTextContents()).toEqual([]);
    await press("Cancel");
    if (await button("Throw it away").isVisible()) await press("Throw it away");
  }
});

test("the editor marks a fault in place, and completes facts, operators and keys", async () => {
  await open();
  await editEntry("condition negative");
  await replaceInJson(/"newAmount"/, '"newAmont"');
  await page.getByText('Did you mean "newAmount"?').waitFor();
  expect(await page.locator(".cm-lintRange-error").allTextContents()).toEqual(['"newAmont"']);
  expect(await button("Save to the draft").isDisabled()).toBe(true);
  for (const [before, typed, offered] of [
    ['{"conditions": {"fact": ', '"verificationD', "verificationDue"],
    ['{"conditions": {"operator": ', '"onOrA', "onOrAfter"],
    ["{", '"descr', "description"],
  ]) {
    await typeJson(before);
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: offered }).first().waitFor();
  }
});

test("an entry is disabled unless others use it; undo and discard step back", async () => {
  await open();
  await editEntry("fact amountBefore");
  await press("Disable");
  await page.getByText("cannot be disabled or renamed while it is used by").waitFor();
  await press("Cancel");
  await editEntry("rule cf-anticipated-in-time");
  await press("Disable");
  expect((await resultOf()).rule).not.toBe("cf-anticipated-in-time");
  await setNoticeDays(25);
  await shows("Your draft", "2 changes");
  await press("Discard");
  expect((await resultOf()).applyDate).toBe("2020-03-01");
  await press("Undo");
  await shows("Your draft", "2 changes");
  await press("Undo");
  await shows("Your draft", "1 change.");
});

test("before and after shows what breaks and who moves, and a click opens the move", async () => {
  await open();
  await setNoticeDays(5);
  await press("Before and after");
  await shows("Guarantees and gaps", '"type-2-has-ten-days" is broken');
  await shows("Fixtures", /Your draft breaks \d+ of/);
  await setNoticeDays(25);
  await press("Before and after");
  await shows("Your case", "April 1, 2020");
  await shows("Guarantees and gaps", "is no proof");
  await card("Who moves").getByRole("button", { name: "CalFresh: 1 month later" }).first().click();
  await shows("Outcome", "Before your draft");
});

test("a download with a broken guarantee says so first", async () => {
  await open();
  await setNoticeDays(9);
  await press("Download");
  await card("Your draft").getByRole("alert").getByText('"type-2-has-ten-days" is broken').waitFor();
  await downloadAndRun({}, "Download anyway");
  expect(cli("check change.json --quick", { cwd }).status).toBe(1);
});

test("yesterday's change opens, and a faulty one is refused with its place", async () => {
  const files = {
    "good.json": { extends: "calfresh-2026", parameters: { noticeDays: 25 } },
    "bad.json": { extends: "default", parameters: { noticeDay: 25 } },
  };
  await open({ files });
  await field("Open a change").setInputFiles(join(cwd, "bad.json"));
  await page
    .getByRole("alert")
    .getByText(/^bad\.json:\d+:\d+.*noticeDays/)
    .waitFor();
  await field("Open a change").setInputFiles(join(cwd, "good.json"));
  await press("Open it as it is");
  await shows("Your draft", "1 change");
  const { change, result } = await downloadAndRun({ infoSource: "verified-upon-receipt" });
  expect([change.extends, result.applyDate]).toEqual(["calfresh-2026", "2020-04-01"]);
});

test("a change over a user's own rules holds their changes too", async () => {
  const files = { "mine.json": { extends: "default", parameters: { verificationDays: 12 } } };
  await open({ args: "--rules mine.json", files });
  await setNoticeDays(25);
  const { change } = await downloadAndRun({});
  expect([change.extends, Object.keys(change.parameters).sort()]).toEqual([
    "default",
    ["noticeDays", "verificationDays"],
  ]);
});

test("leaving asks first, but only while a change is unsaved", async () => {
  await open();
  await setNoticeDays(15);
  await press("Before and after");
  await shows("Fixtures", /Your draft breaks \d+ of/);
  const asked = [];
  page.on("dialog", (dialog) => asked.push(dialog.type()) && dialog.dismiss());
  await Promise.all([page.waitForEvent("dialog"), page.evaluate(() => void setTimeout(() => location.reload()))]);
  await download("Download", "change.json");
  await page.evaluate(() => new Promise((done) => setTimeout(done, 200)));
  await page.reload();
  expect(asked).toEqual(["beforeunload"]);
});
