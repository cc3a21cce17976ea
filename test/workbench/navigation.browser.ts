/** Moving about the page keeps the reader's place, typing and choices. */
import { join } from "node:path";
import {
  button,
  card,
  cwd,
  editEntry,
  field,
  open,
  page,
  press,
  resultOf,
  setNoticeDays,
  shows,
} from "../support/page";
import { csv } from "../support/reading";

const files = {
  "many.csv": csv(Array.from({ length: 120 }, (_, index) => ({ id: `Ab${index}`, verifiedDate: "2020-02-11" }))),
  "british.csv": csv([
    { id: "gb", beginDate: "01/03/2020" },
    { id: "bad", newAmount: "" },
  ]).replace("previousAmount", "remark"),
};

async function choose(name) {
  await press("Caseload");
  await field("Choose a file").setInputFiles(join(cwd, name));
}

const isOnScreen = (locator) =>
  locator.evaluate((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight;
  });

async function comesOnScreen(locator) {
  for (let tries = 0; tries < 50 && !(await isOnScreen(locator)); tries++) await page.waitForTimeout(100);
  expect(await isOnScreen(locator)).toBe(true);
}

test("a bar and Next show the top of the list, Back returns to the row under other rules too, and an id is found in any capitals", async () => {
  await open({ files });
  await choose("many.csv");
  await card("By warning")
    .getByRole("button", { name: /^The .*120$/ })
    .click();
  await comesOnScreen(button("Ab5"));
  await press("Next records");
  await comesOnScreen(button("Ab50"));
  await press("Ab95");
  await shows("The case", "id Ab95");
  await field("Rule set").selectOption("calfresh-2026");
  await page.goBack();
  await page.locator("button:focus", { hasText: "Ab95" }).waitFor();
  await comesOnScreen(button("Ab95"));
  await shows("Records", /^By warning: .*51 to 100 of 120/);
  await field("Find by id or case number").fill("aB7");
  await shows("Records", "1 found");
});

test("Day first holds for typing, stays for the next file, and typing can be brought back", async () => {
  await open({ files });
  await resultOf({ newAmount: "1777" });
  await choose("british.csv");
  await page.getByText("Run date and date order").click();
  await field("Date order").selectOption("Day first");
  await shows("Counts", "2 records");
  await press("gb");
  expect((await resultOf({ runDate: "11/02/2020" })).runDate).toBe("2020-02-11");
  await press("Bring back the case that you typed");
  expect(await page.locator("#field-newAmount").inputValue()).toBe("1777");

  await choose("many.csv");
  await shows("Counts", "120 records");
  await shows("Counts", "Date order: day first.");
});

test("Who moves gives the effects, and says what a caseload lacks", async () => {
  await open({ files });
  await choose("british.csv");
  await setNoticeDays(25);
  await press("Before and after");
  await shows("Who moves", /whose income rises have their benefit cut later\..* In the caseload: /);
  expect(await card("Who moves").textContent()).toMatch(
    /1 record of your caseload could not be decided.*no previousAmount column.*Who losesThe search did not find .*Before you sign.*The notice terms change/,
  );
  await press("List those records");
  await shows("Records", "Those that move");
  await comesOnScreen(button("gb"));
});

test("search finds the table's cells and dollars, and Back from a link returns to it", async () => {
  await open();
  await press("Rulebook");
  const search = field("Search the rulebook");
  await search.fill("$2,960");
  await page.getByText("1 found.").waitFor();
  await search.fill("raise");
  await card("The decision").getByRole("link", { name: "over-irt", exact: true }).waitFor();
  await search.fill("Pending: Mid Period - Beneficial");
  await card("The decision").getByRole("link", { name: "beneficial-unverified" }).waitFor();
  const link = page.locator("#rules-beneficial-unverified").getByRole("link", { name: "condition beneficial" });
  await link.click();
  await comesOnScreen(page.locator("#conditions-beneficial h3"));
  await page.goBack();
  await comesOnScreen(link);
  expect(await search.inputValue()).toBe("Pending: Mid Period - Beneficial");
});

test("a next step is in words, and a timeline across New Year has years", async () => {
  await open({ args: "--rules calfresh-2026" });
  await shows("Outcome", "Tell the household that its benefit stays the same");
  const timeline = () => page.locator(".timeline").getAttribute("aria-label");
  expect(await timeline()).not.toContain("2020");
  await resultOf({ reportDate: "2019-12-20" });
  expect(await timeline()).toMatch(/Dec 20, 2019.*Mar 1, 2020/);
});

test("on a phone, a warning shows at its field, no two labels of the timeline overlap, and a source's box fits", async () => {
  await open({ width: 360 });
  await resultOf({ reportDate: "2019-12-28", verifiedDate: "2020-02-12" });
  await page.locator(".field:has(#field-verifiedDate)").getByText("is after the run date").waitFor();
  const labels = await page
    .locator(".month text:visible")
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(labels.length).toBeGreaterThan(1);
  expect(labels.slice(1).filter(({ left }, index) => left < labels[index].right)).toEqual([]);

  await editEntry("table calFreshIrt");
  await field("FY2020 for 3").fill("231");
  await comesOnScreen(page.locator(".row-note", { hasText: "231 for size 3" }).first());
  await editEntry("parameter noticeDays");
  await press("Add an exception");
  await editEntry("rule cf-negative");
  for (const label of ["Source of value 2", "Source"]) {
    const { x, width } = await field(label).boundingBox();
    expect([x + width <= 360, width > 200]).toEqual([true, true]);
  }
});
