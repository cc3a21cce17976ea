/** What the page says of a draft is what the command line says of its download. */
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../src/analysis/search/random";
import { cli } from "../support/cli";
import {
  button,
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
  resultOf,
  saveAsFixture,
  setParameter,
  shows,
  typeJson,
} from "../support/page";
import { csv } from "../support/reading";
import { RAISE } from "../support/records";
import { described, inCounty, KERN, leaf, rule } from "../support/rules";

const GENERAL_RELIEF = "Row 6: General Relief has no mid-period treatment";
const OWN = { title: "Our own", record: RAISE, expect: { applyDate: "2020-03-01" } };
const VARIANT = { ...KERN, description: "Kern's rules.", fixtures: [OWN], dropFixtures: [GENERAL_RELIEF] };

function makeProject(folder) {
  cli("init p", { cwd: folder });
  const rows = [{ expectedApplyDate: "2020-03-01" }, { verifiedDate: "", expectedApplyDate: "" }];
  writeFileSync(join(folder, "p/fixtures/sheet.csv"), csv(rows));
  writeFileSync(join(folder, "p/fixtures/ours.json"), JSON.stringify({ cases: [OWN, OWN] }));
  rmSync(join(folder, "p/fixtures/verification.json"));
}

async function countsInPage() {
  await press("Before and after");
  const text = await card("Fixtures")
    .getByText(/Your draft breaks/)
    .textContent();
  const [, broken, run] = /breaks (\w+) of (\d+)/.exec(text);
  const failed = /(\d+) fail in all/.exec(text)?.[1] ?? broken;
  const [hash] = /r[0-9a-f]{11}/.exec(await page.locator("header").textContent());
  return { run: Number(run), failed: Number(failed) || 0, hash };
}

function countsOfTest(name) {
  const [, run, hash, failed] = /^(\d+) fixtures .*\((r\w+)\): \d+ passed, (\d+) failed/m.exec(
    cli(`test ${name}`, { cwd }).stdout,
  );
  return { run: Number(run), failed: Number(failed), hash };
}

async function addEntry(kind, name, json) {
  await editEntry(`New ${kind}`);
  await field("Name").fill(name);
  await typeJson({ ...described(json), label: name });
  await press("Save to the draft");
}

async function rename(kind, from, to) {
  await editEntry(`${kind} ${from}`);
  await field("Name").fill(to);
  await press("Save to the draft");
}

const TO_OPEN = {
  "days.json": { extends: "default", parameters: { noticeDays: 21 } },
  "kern.json": { ...KERN, parameters: { periodMonths: { addValues: [inCounty("Kern", 7)] } } },
  "today.json": { extends: "calfresh-2026", fixtures: [{ ...OWN, title: "Opened" }] },
  "nameless.json": { extends: "elsewhere.json", parameters: { verificationDays: 4 } },
};

/** Each entry and fixture of the draft, by name, with the rule set that it extends. */
async function draftParts() {
  const { description, ...json } = JSON.parse(await download("Download", "parts.json"));
  return Object.entries(json).flatMap(([key, value]) => {
    if (typeof value !== "object") return [[key, value]];
    return Object.entries(value).map(([name, part]) => [
      `${key} ${part.title ?? part.name ?? (Array.isArray(value) ? part : name)}`,
      part,
    ]);
  });
}

/** Whatever goes from the draft was named in a question first. */
async function openAtRandom(pick) {
  const before = await draftParts();
  await openChange(pick(Object.keys(TO_OPEN)));
  await button("Open it as it is").waitFor();
  // The row and the warning that the draft took away would come back with the file's own base.
  const wouldReturn = await consequenceOf("Open it as it is");
  expect(wouldReturn).toMatch(/FY2019.*Warning begins-after-period is new/s);
  const answer = pick(["Add it to my draft", "Add it to my draft", "Do not open it"]);
  const said = await consequenceOf("Add it to my draft");
  await press(answer);
  const after = new Map(await draftParts());
  const lost = before.filter(([name, part]) => {
    const kept = after.get(name);
    // A parameter that only gains an exception keeps its value.
    const keepsValue = kept?.values?.[0].value === (part.value ?? part) || kept?.addValues !== undefined;
    return JSON.stringify(kept) !== JSON.stringify(part) && !keepsValue;
  });
  expect(lost.filter(([name]) => answer === "Do not open it" || !said.includes(name.replace(/^\S+ /, "")))).toEqual([]);
  if (await button("Close").isVisible()) await press("Close");
}

test.each([
  ["a shipped rule set", 1, { args: "--rules calfresh-2026" }],
  [
    "a user's variant",
    2,
    { args: "--rules mine.json", files: { "mine.json": { ...VARIANT, parameters: { periodMonths: 7 } } } },
  ],
  ["an init project", 3, { args: "--rules p", prepare: makeProject }],
])("random work on %s gives a download with the page's counts, which reopens as it was", async (_, seed, options) => {
  const { between, pick } = seededRandom(seed);
  await open({ ...options, files: { ...options.files, ...TO_OPEN } });
  const names = { field: "own0", "result field": "extra0" };
  await addEntry("field", names.field, { type: "money" });
  await addEntry("result field", names["result field"], { type: "text", setBy: "rule" });
  const save = async (turn) => {
    await resultOf({ [names.field]: String(between(1, 99)), runDate: `2020-02-${between(10, 28)}` });
    await saveAsFixture(`Saved ${turn}`);
  };
  const steps = [
    () => setParameter("noticeDays", between(11, 25)),
    () => setParameter("verificationDays", between(5, 9)),
    save,
    () => openAtRandom(pick),
    async (turn) => {
      const kind = pick(Object.keys(names));
      const [from, to] = [names[kind], `${names[kind]}x${turn}`];
      await rename(kind, from, to);
      names[kind] = to;
    },
    async () => {
      await countsInPage();
      const accept = card("Fixtures").getByRole("button", { name: /^Accept: / });
      if ((await accept.count()) > 0) await accept.first().click();
    },
  ];
  await save("first");
  await editEntry("table calFreshIrt");
  await press("Remove FY2019");
  await press("Save to the draft");
  await editEntry("warning begins-after-period");
  await press("Disable");
  // Each step is taken twice, in an order of the seed's choosing.
  const order = [...steps, ...steps].map((step) => [between(0, 1000), step]).sort(([a], [b]) => a - b);
  for (const [turn, [, step]] of order.entries()) await step(turn);

  const inPage = await countsInPage();
  const text = await download("Download", "change.json");
  expect(countsOfTest("change.json")).toEqual(inPage);
  expect(inPage.failed).toBeGreaterThan(0);
  await press("Discard");
  await openChange("change.json");
  // It asks if the rules are the user's own.
  await card("Your draft")
    .getByText(/Draft: /)
    .or(button("Open it as it is"))
    .waitFor();
  if (await button("Open it as it is").isVisible()) await press("Open it as it is");
  await shows("Your draft", /Draft: \d+ changes/);
  expect(await countsInPage()).toEqual(inPage);
  expect(await download("Download", "again.json")).toBe(text);
});

test("a variant's fixtures and dropped fixtures stay in the download, and its description gives way to the analyst's", async () => {
  await open({ args: "--rules mine.json", files: { "mine.json": VARIANT } });
  await setParameter("verificationDays", 12);
  const { fixtures, dropFixtures } = VARIANT;
  expect(JSON.parse(await download("Download", "change.json"))).not.toHaveProperty("description");
  await press("Before and after");
  await field("What this change is for. It heads the memo").fill("Proof may take 12 days.");
  const described = { description: "Proof may take 12 days.", fixtures, dropFixtures };
  expect(JSON.parse(await download("Download", "change.json"))).toMatchObject(described);
});

test("a saved error passes in the page as it does in test, and Undo takes back the word that it is saved", async () => {
  await open();
  await resultOf({ reportDate: "" });
  await saveAsFixture("A blank report date is an error");
  const inPage = await countsInPage();
  await download("Download", "change.json");
  expect([inPage.failed, countsOfTest("change.json")]).toEqual([0, inPage]);
  await resultOf({ newAmount: "1" });
  await saveAsFixture("Another");
  await press("Undo");
  await page.getByText("is in your draft").waitFor({ state: "detached" });
});

test("a fixture can be retitled as it is accepted", async () => {
  const title = "A raise from March 1, reported and run on February 10, counts from March 1";
  await open();
  await setParameter("noticeDays", 25);
  await countsInPage();
  await field(`New title for: ${title}`).fill(GENERAL_RELIEF);
  await press(`Accept: ${title}`);
  await shows("Fixtures", "Another fixture has that title.");
  await field(`New title for: ${title}`).fill("With 25 days, that raise counts from April 1");
  await press(`Accept: ${title}`);
  expect(JSON.parse(await download("Download", "change.json"))).toMatchObject({
    dropFixtures: [title],
    fixtures: [{ title: "With 25 days, that raise counts from April 1", expect: { applyDate: "2020-04-01" } }],
  });
});

test("when a result is disabled, no fixture goes on expecting it", async () => {
  const mine = {
    extends: "default",
    results: { extra: described({ type: "text", setBy: "rule" }) },
    fixtures: [{ ...OWN, expect: { ...OWN.expect, extra: null } }],
  };
  await open({ args: "--rules mine.json", files: { "mine.json": mine } });
  await editEntry("result field extra");
  await press("Disable");
  expect(JSON.parse(await download("Download", "change.json")).fixtures).toEqual([OWN]);
});

describe("on a page of the user's own rules", () => {
  const files = {
    "mine.json": VARIANT,
    "recipe.json": { extends: "default", parameters: { verificationDays: 12 } },
    "other.json": { extends: "theirs.json", rules: [rule("theirs", 5, [leaf("region", "equal", "North")])] },
  };

  test("a recipe can be added to them, and does not take their place unasked", async () => {
    await open({ args: "--rules mine.json", files });
    await openChange("recipe.json");
    expect(await consequenceOf("Open it as it is")).toContain("Parameter noticeDays: its value changes.");
    await press("Add it to my draft");
    await shows("Your draft", "1 change");
    expect(Object.keys(JSON.parse(await download("Download", "change.json")).parameters).sort()).toEqual([
      "noticeDays",
      "verificationDays",
    ]);
  });

  test("a file is refused for its missing base, and not for a fact", async () => {
    await open({ args: "--rules mine.json", files });
    await openChange("other.json");
    expect(await page.getByRole("alert").textContent()).toMatch(
      /^(?!.*region).*extends "theirs.json", which the page cannot read/,
    );
  });
});

test("a fixture that moves only under its own variant is a move", async () => {
  const variant = { rules: [rule("trial", 2000, [leaf("newAmount", "greaterThan", { fact: "limit" })])] };
  const mine = {
    extends: "default",
    parameters: { limit: { description: "Only a trial rule reads it.", source: rule().source, value: 2000 } },
    fixtures: [{ ...OWN, variant }],
  };
  await open({ args: "--rules mine.json", files: { "mine.json": mine } });
  await setParameter("limit", 1000);
  await press("Before and after");
  await shows("Who moves", 'The fixture "Our own"');
});
