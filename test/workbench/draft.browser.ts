/** A change from start to end: its rule, its fixtures, who it moves, and the ways in which it could be lost. */
import { join } from "node:path";
import { cli, ROOT } from "../support/cli";
import { FIXTURE_COUNT } from "../support/fixtures";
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
import { described, leaf } from "../support/rules";

const CASELOAD = join(ROOT, "docs/examples/changes.csv");

test("a rule is added from the overview and pinned, the fixtures that it breaks are accepted, and the file passes", async () => {
  await open();
  await press("Rulebook");
  const overview = card("The decision");
  expect(await overview.locator("tr[aria-current] a").textContent()).toBe("cf-anticipated-in-time");
  await press("Add a rule above cf-anticipated-in-time");
  await field("JSON").waitFor();
  await typeJson({
    name: "hold-on-february-18",
    description: "A raise that is announced ahead is held if EDBC runs on February 18, 2027.",
    priority: 325,
    conditions: { all: [{ condition: "midPeriodAnticipatedIncome" }, leaf("runDate", "equal", "2027-02-18")] },
    event: { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } },
  });
  await field("Source").fill("A test");
  await overview.getByText(/these can decide first: .*already-applied \(\d+\)/).waitFor();
  await press("Save to the draft");
  await overview.getByRole("link", { name: "hold-on-february-18" }).waitFor();

  expect(await resultOf({ runDate: "2027-02-18" })).toMatchObject({ rule: "hold-on-february-18" });
  await field("Title: the policy that this case pins").fill("Held on February 18");
  await press("Save as fixture");

  await press("Before and after");
  await shows("Fixtures", new RegExp(`Your draft breaks \\d+ of ${FIXTURE_COUNT + 1}`));
  const accept = card("Fixtures").getByRole("button", { name: /^Accept: / });
  await card("Fixtures").getByText("Mid Period - Held").first().waitFor();
  let accepted = 0;
  for (; (await accept.count()) > 0; accepted++) {
    await accept.first().click();
    await shows("Fixtures", "Your draft breaks");
  }
  await shows("Fixtures", `Your draft breaks none of ${FIXTURE_COUNT + 1}`);

  const { fixtures } = JSON.parse(await download("Download", "change.json"));
  expect(fixtures).toHaveLength(accepted + 1);
  expect(fixtures.at(-1)).toMatchObject({ title: "Held on February 18", expect: { status: "held" } });
  expect(cli("test --rules change.json", { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${FIXTURE_COUNT + 1} passed`),
  });

  await press("Discard");
  await field("Open a change").setInputFiles(join(cwd, "change.json"));
  await shows("Your draft", `${accepted + 2} changes`);
  expect(JSON.parse(await download("Download", "again.json")).fixtures).toEqual(fixtures);
});

/** In three counties, for reports of two months, proof is timely within 30 days. Few made-up records meet all that. */
const DISASTER = {
  extends: "default",
  fields: { county: described({ type: "text", label: "county" }) },
  facts: {
    usualDue: described({ addDays: { to: "reportDate", days: { fact: "verificationDays" } } }),
    disasterDue: described({ addDays: { to: "reportDate", days: 30 } }),
    verificationDue: described({
      cases: [
        {
          when: {
            all: [
              leaf("county", "in", ["Butte", "Plumas", "Tehama"]),
              leaf("reportDate", "onOrAfter", "2027-02-01"),
              leaf("reportDate", "onOrBefore", "2027-03-31"),
            ],
          },
          use: { fact: "disasterDue" },
        },
      ],
      otherwise: { fact: "usualDue" },
    }),
  },
};

test("when the analyst's own case moves, a rare move is shown, with the inputs that make it one", async () => {
  await open({ files: { "disaster.json": DISASTER } });
  await field("Open a change").setInputFiles(join(cwd, "disaster.json"));
  await shows("Your draft", "4 changes");
  // A drop that is verified after 20 days: late by the usual 10, so it counts from March, but timely by 30.
  const drop = { previousAmount: "900", newAmount: "100", beginDate: "2027-02-01", periodStart: "2027-01" };
  const dates = { reportDate: "2027-02-10", verifiedDate: "2027-03-02", runDate: "2027-03-02" };
  expect((await resultOf({ ...drop, ...dates, county: "Butte" })).applyDate).toBe("2027-02-01");
  await press("Before and after");
  await shows("Who moves", /Found \d+ kinds? of move/);
  await shows("Who moves", /County: (Butte|Plumas|Tehama)/);
});

test("finding no move is not called proof", async () => {
  await open();
  await editEntry("rule cf-negative");
  await replaceInJson(/"description": "/, '"description": "In other words: ');
  await press("Save to the draft");
  await press("Before and after");
  await shows("Who moves", "Found no move.");
});

test("who moves is downloaded with the user's own fields", async () => {
  const csv = [
    "id,county,program,changeReason,previousAmount,newAmount,beginDate,reportDate,verifiedDate,runDate,periodStart",
    "7,Butte,CF,Participant Provided - Verbal,900,100,2027-02-01,2027-02-10,2027-03-02,2027-03-02,2027-01",
  ].join("\n");
  await open({ files: { "disaster.json": DISASTER, "in.csv": csv } });
  await field("Open a change").setInputFiles(join(cwd, "disaster.json"));
  await press("Caseload");
  await field("Choose a file").setInputFiles(join(cwd, "in.csv"));
  await shows("Counts", "Your draft moves 1.");
  expect(await download("Download who moves", "moves.csv")).toMatch(/county[\s\S]*Butte/);
  await press("Before and after");
  await shows("Who moves", "In your caseload, it moves 1 of 1.");
});

describe("nothing is lost", () => {
  test("by switching rule set with an editor open", async () => {
    await open();
    await editEntry("parameter noticeDays");
    await field("Value").fill("17");
    await field("Rule set").selectOption("calfresh-2026");
    await button("Edit the parameter noticeDays").waitFor();
    await field("Rule set").selectOption("default");
    expect(await field("Value").inputValue()).toBe("17");
  });

  test("by downloading with an edit that is not saved", async () => {
    await open();
    await setNoticeDays(25);
    await editEntry("parameter verificationDays");
    await field("Value").fill("12");
    await press("Download");
    await shows("Your draft", "leave out what is not saved to the draft: the parameter verificationDays");
    await press("Keep working");
    expect(await field("Value").inputValue()).toBe("12");
  });

  test("by the browser's Back, which goes to the view before", async () => {
    await open();
    await press("Caseload");
    await field("Choose a file").setInputFiles(CASELOAD);
    await press("101");
    await shows("Outcome", "Apply Date");
    await page.goBack();
    await shows("Counts", "4 records");
    await press("Rulebook");
    await card("The decision").getByRole("link", { name: "over-irt" }).click();
    await page.goBack();
    await page.goBack();
    await shows("Counts", "4 records");
  });
});

test("the click that leaves the purpose box is not lost", async () => {
  await open();
  await setNoticeDays("12");
  await press("Before and after");
  await shows("Fixtures", "Your draft breaks");
  const breaks = async () => Number((await card("Fixtures").textContent()).match(/Your draft breaks (\d+)/)?.[1]);
  const before = await breaks();
  await field("What this change is for. It heads the memo").fill("Longer notice.");
  await card("Fixtures")
    .getByRole("button", { name: /^Accept: / })
    .first()
    .click({ delay: 60 });
  await shows("Fixtures", `Your draft breaks ${before - 1} of`);
  expect(await breaks()).toBe(before - 1);
});

test("after a switch of rule set, the page says that the draft is kept", async () => {
  await open();
  await setNoticeDays("12");
  await field("Rule set").selectOption("calfresh-2026");
  expect(await page.locator("header").textContent()).toContain("Your draft of default is kept.");
});
