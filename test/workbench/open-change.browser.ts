/** Open a change asks whenever a file would switch the rule set, or there is a draft, or the rules are the user's own. */
import { cli } from "../support/cli";
import {
  card,
  consequenceOf,
  cwd,
  download,
  editEntry,
  field,
  open,
  openChange,
  page,
  press,
  shows,
} from "../support/page";
import { RAISE } from "../support/records";
import { inCounty, KERN, leaf, rule } from "../support/rules";

const question = () => page.getByRole("alert");
const downloaded = async () => JSON.parse(await download("Download", "change.json"));
const RECIPE = { extends: "default", parameters: { verificationDays: 12 } };

test("an older download does not silently undo one newer rule among many", async () => {
  const rules = [1, 2, 3, 4].map((count) => rule(`county-${count}`, 2000 + count, [leaf("newAmount", "equal", count)]));
  const files = { "mine.json": { extends: "default", rules }, "older.json": { ...RECIPE, rules: rules.slice(0, 3) } };
  await open({ args: "--rules mine.json", files });
  await openChange("older.json");
  expect(await consequenceOf("Open it as it is")).toContain("Rule county-4 is gone");
  expect(await consequenceOf("Add it to my draft")).toMatch(/differ:Parameter verificationDays: 10 becomes 12[^:]*$/);
  await press("Add it to my draft");
  expect((await downloaded()).rules).toHaveLength(4);
});

test("a recipe does not silently switch the page from calfresh-2026", async () => {
  await open({ args: "--rules calfresh-2026", files: { "recipe.json": RECIPE } });
  await openChange("recipe.json");
  expect(await consequenceOf("Open it as it is")).toContain("The page switches to default.");
  await press("Add it to my draft");
  expect(await downloaded()).toMatchObject({ ...RECIPE, extends: "calfresh-2026" });
  await openChange("recipe.json");
  await press("Open it as it is");
  expect(await field("Rule set").inputValue()).toBe("default");
});

test("one recipe can rest on another, and adding a file twice changes nothing", async () => {
  const fixtures = [{ title: "Ours", record: RAISE, expect: { applyDate: "2020-03-01" } }];
  const inyo = {
    extends: "default",
    description: "Inyo too.",
    parameters: { noticeDays: { addValues: [inCounty("Inyo", 20)] } },
    disable: ["begins-after-period"],
    dropFixtures: ["Row 6: General Relief has no mid-period treatment"],
    fixtures,
  };
  await open({ files: { "kern.json": KERN, "inyo.json": inyo } });
  await openChange("kern.json");
  await shows("Your draft", "2 changes");
  await openChange("inyo.json");
  await question().getByText("It cannot be opened as it is.").waitFor();
  await press("Add it to my draft");
  const once = await downloaded();
  expect(once.parameters.noticeDays.addValues.map(({ value }) => value)).toEqual([25, 20]);
  for (const name of ["inyo.json", "kern.json"]) {
    await openChange(name);
    expect(await consequenceOf("Add it to my draft")).toContain("No entry or fixture would differ.");
    await press("Add it to my draft");
    await press("Close");
  }
  expect(await downloaded()).toEqual(once);
});

test("on a page made with --fixtures, Accept gives a download that test takes", async () => {
  const cases = [{ title: "Ours", record: RAISE, expect: { noticeDeadline: "2020-02-19" } }];
  const files = { "ours.json": { cases }, "days.json": { extends: "default", parameters: { noticeDays: 12 } } };
  await open({ args: "--fixtures ours.json", files });
  await openChange("days.json");
  await press("Add it to my draft");
  await press("Before and after");
  await card("Fixtures").getByRole("button", { name: "Accept: Ours" }).click();
  await shows("Fixtures", "breaks none of 1");
  expect((await downloaded()).extends).toBe("default");
  expect(cli("test change.json", { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passed") });
});

test("Add says which values it would replace, how many fixtures it would stop, and which base it would leave behind", async () => {
  const dropFixtures = ["Row 6: General Relief has no mid-period treatment"];
  const other = { extends: "calfresh-2026", parameters: { noticeDays: 12 }, dropFixtures };
  await open({ args: "--rules kern.json", files: { "kern.json": KERN, "other.json": other } });
  await openChange("other.json");
  expect(await consequenceOf("Add it to my draft")).toMatch(
    /rests on calfresh-2026.*Parameter noticeDays.*25.*Fixture "Row 6: General Relief has no mid-period treatment" is dropped/s,
  );
});

test("a removal is asked about too, a disabled rule is said to return, and a new warning is named", async () => {
  const noGuarantee = { ...RECIPE, disable: ["prior-apply-date-never-moves"] };
  await open({ files: { "recipe.json": noGuarantee } });
  await editEntry("table calFreshIrt");
  await press("Remove FY2019");
  await press("Save to the draft");
  await editEntry("rule cf-anticipated-in-time");
  await press("Disable");
  await shows("Your draft", "2 changes");
  await openChange("recipe.json");
  expect(await consequenceOf("Open it as it is")).toMatch(
    /Warning\. .*has been removed.*FY2019.*Rule cf-anticipated-in-time is new/s,
  );
  expect(await consequenceOf("Add it to my draft")).not.toMatch(/FY2019|cf-anticipated-in-time/);
});

test("a file of fixtures is called one", async () => {
  await open({ files: { "ours.json": { cases: [] } } });
  await openChange("ours.json");
  expect(await question().textContent()).toMatch(/^ours.json was not opened.It holds fixtures(?!.*[Rr]emove)/);
});
