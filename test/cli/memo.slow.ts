import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { ndjsonLine } from "../support/caseload";
import { BACKDATED, FIFTEEN_DAYS } from "../support/changes";
import { cli, parseLines, scratch } from "../support/cli";
import { textOf } from "../support/memo";
import { RAISE } from "../support/records";
import { described, exemption, leaf, NEXT_IRT_ROW, rule, SOURCE, varied, WAIVER, withIrtYear } from "../support/rules";

function memo(variant, { more = "--quick", old = "default", input = "", files = {} } = {}) {
  const cwd = scratch({
    "v.json": { extends: "default", ...variant },
    "exempt.json": { ...WAIVER, exemptions: [exemption()] },
    ...files,
  });
  if (old === "frozen.json") cli("freeze calfresh-2026 -o frozen.json", { cwd });
  const { status } = cli(`diff ${old} v.json -o memo.html ${more}`.trim(), { cwd, input });
  const html = readFileSync(join(cwd, "memo.html"), "utf8");
  const text = textOf(html);
  return {
    status,
    html,
    text,
    top: text.slice(0, text.indexOf("What changes")),
    hash: readRuleSet(join(cwd, "v.json")).hash,
  };
}

test("a sound change: both hashes, who moves and who is proved not to, and the signature last", () => {
  const { status, top, text, hash } = memo(withIrtYear("default"), { more: "" });
  expect(status).toBe(0);
  expect(top).toContain(`default ${readRuleSet("default").hash} New rules v.json ${hash}`);
  expect(text).toMatch(
    /Some results change in CalFresh\. It is proved that none changes in CalWORKs, .* or Medi-Cal\./,
  );
  expect(top).toMatch(/Newly decided In CalFresh, .* a rise in income is applied or pending\./);
  expect(top).toContain("Histories Not compared.");
  expect(top).not.toMatch(/have their benefit cut sooner|cal fresh/);
  expect(top).not.toContain("Before you sign");
  expect(text).toMatch(/Approved by Date $/);
  expect(text).toMatch(new RegExp(`After .*${NEXT_IRT_ROW.name} .*${NEXT_IRT_ROW.amounts[2].toLocaleString("en-US")}`));
  expect(text).toContain("In CalFresh, some changes that were refused as an error are now");
  expect(text).toContain("Proved. An applied change has a real Apply Date");
});

test("a careless change: each thing that a signer must not miss is at the top", () => {
  const { top, text } = memo({
    parameters: { noticeDays: 5, spare: { description: "x", source: SOURCE, value: 1 } },
    rules: [{ ...varied({}).definition.rules.get("amount-unchanged"), priority: 1201 }],
    disable: ["prior-apply-date-never-moves"],
    dropFixtures: ["Row 6: General Relief has no mid-period treatment"],
  });
  for (const words of [
    /Broken guarantee\. Some records break this: "An applied Type 2 change/,
    /Weakened guarantee\. The guarantee "Outside Medi-Cal, an Apply Date .*" has been removed/,
    /Failing fixture \(test case\)\. \d+ fixtures/,
    /Dropped fixture\. 1 fixture .*Row 6/,
    /Warning\. Nothing uses the parameter "spare"/,
    /Nothing is cited for the change to the parameter "notice days"/,
    /Only the old source is cited for the change to the rule "When the amount is the same/,
    /Not proved\./,
  ])
    expect(top).toMatch(words);
  expect(text).toMatch(/Rule: priority 1200 becomes 1201.*Parameter "notice days": 10 becomes 5/);
  expect(text).toMatch(/"Only searched" means that none of [\d,]+ made-up records broke it/);
  expect(text).toMatch(/Only searched\. An applied change.*BROKEN\. An applied Type 2 change/);
  expect(text).not.toMatch(/[Ii]t is proved| Proved\. An|No household is/);
});

test("a new exemption is at the top, and so is a guarantee lost by extending the wrong base", () => {
  const { top } = memo({ ...WAIVER, exemptions: [exemption()] }, { old: "calfresh-2026" });
  expect(top).toMatch(
    /New exemption\. Notice may be waived\..*"it" is yes, and covers \d+%.* not protected by "An applied Type 2 change/,
  );
  expect(top).toContain(
    'Weakened guarantee. The guarantee "' +
      readRuleSet("calfresh-2026").definition.guarantees.get("voluntary-increase-is-held").description.slice(0, -1) +
      '" has been removed',
  );
});

test("a caseload adds counts and no value, and users' text stays text", () => {
  const script = "<script>alert(1)</script>";
  const moved = { ...RAISE, id: "secret-id", caseId: "secret-case", runDate: "2020-02-19", newAmount: 1777.77 };
  const input = [moved, RAISE, { ...moved, program: "secret-program" }].map(ndjsonLine).join("");
  const noticeDays = { description: script, value: 12, source: { basis: "assumption", citation: `"><img src=x>` } };
  const { html, top, text } = memo({ parameters: { noticeDays } }, { more: "- --quick", input });
  expect(top).toMatch(/cut later\..* In the caseload: 1 of 3 records\./);
  expect(text).toMatch(/3 records read, 2 moved.*CalFresh: 2.*Still Mid Period Anticipated Income: 1/);
  expect(html).not.toMatch(/secret|1,?777|<script|<img/);
  expect(html).toContain("&lt;script>alert(1)");
});

test("harm that breaks no guarantee is at the top too", () => {
  const refusing = { type: "rejected", params: { field: "newAmount", message: "No." } };
  const { top } = memo(
    {
      extends: "exempt.json",
      rules: [rule("refuse", 2000, [leaf("noticeWaived", "equal", true)], refusing)],
      fixtures: [{ title: "Row 6: General Relief has no mid-period treatment", expect: { program: "GR" } }],
    },
    { old: "exempt.json", more: "- --quick", input: JSON.stringify(RAISE) },
  );
  expect(top).toMatch(
    /Who loses .* lose their answer.*Not protected\. The change moves records under the exemption "Notice may/,
  );
  expect(top).toMatch(/Changed fixture\. 1 fixture.*None of its records gives "it"/);
});

test("against a frozen file, the fixtures are not compared, and those that a shipped base drops are not laid to the change", () => {
  const { top } = memo(withIrtYear("calfresh-2026"), { old: "frozen.json" });
  expect(top).toContain("The fixtures were not compared. frozen.json is a frozen file");
  expect(top).not.toMatch(/Dropped|Changed/);
});

test("a change that only helps: its purpose, the proof that nobody loses, later cuts, and each fixture's two answers", () => {
  const title = "A raise from March 1, reported and run on February 10, counts from March 1";
  const fixtures = [{ title, expect: { noticeDeadline: "2020-02-14" } }];
  const { top, text } = memo({ ...FIFTEEN_DAYS, fixtures }, { more: "" });
  expect(top).toMatch(
    /rules Our mail is slow\. Who loses For each income change, taken alone, it is proved that no cut comes sooner.*Who gains In CalFresh.*so a debt may grow/,
  );
  expect(text).toMatch(
    /"Mid Period - Mandatory" keep their Apply Date, and the cut comes 1 month later\. Income rises/,
  );
  expect(text).toContain("counts from April 1 Notice deadline: March 21, 2020. Notice deadline: March 16, 2020.");
  expect(text).toMatch(
    /It now expects A raise from March 1.*February 19, 2020\..* Notice deadline: February 14, 2020\./,
  );
});

test("a backdated cut that breaks no guarantee and no fixture is at the top", () => {
  const { top, text } = memo(BACKDATED, { old: "calfresh-2026", more: "" });
  expect(top).toMatch(
    /Who loses Some CalFresh households .* cut sooner\. Some CalFresh households can now be charged an overissuance/,
  );
  expect(top).toContain('No fixture reaches the new rule "cf-agency-other"');
  expect(top).not.toContain("worse off");
  expect(text).toMatch(/These rules outrank it.* Recalculation never moves a date/);
  // No rule of calfresh-2026 gives Type 2, before or after.
  expect(text).not.toContain("Type 2 change");
});

test("there is no all-clear above a broken guarantee, or when a letter is no longer sent", () => {
  const { definition } = readRuleSet("calfresh-2026");
  const unproved = definition.rules.get("cf-drop-unverified");
  const silent = {
    ...unproved,
    event: { ...unproved.event, params: { ...unproved.event.params, nextStep: "no-change-notice" } },
  };
  for (const [change, words] of [
    [{ rules: [silent] }, "Some records keep their months, and differ in the next step."],
    [{ facts: { noticeDeadline: described({ firstOf: ["applyDate", "runDate"] }) } }, "Broken guarantee."],
  ]) {
    const { top } = memo({ extends: "calfresh-2026", ...change }, { old: "calfresh-2026", more: "" });
    expect(top).toContain(words);
    expect(top).not.toContain("worse off");
  }
});

test("a chain's memo opens with each variant's description", () => {
  const files = { "state.json": FIFTEEN_DAYS };
  expect(memo({ extends: "state.json", description: "Kern's own." }, { files }).top).toContain(
    "Kern's own. Our mail is slow. Who loses",
  );
});

test("a program that leaves the sweep is a point, though no record moves", () => {
  const { top } = memo({ parameters: { sweepPrograms: { source: SOURCE, value: ["CW", "MC"] } } }, { more: "" });
  expect(top).toMatch(/Before you sign .*The sweep, .* now leaves out CalFresh/);
  expect(top).not.toContain("worse off");
});

describe("a move under an exemption that is too narrow for the search to meet", () => {
  const when = { name: "Waived", all: [leaf("noticeWaived", "equal", true), leaf("twice", "equal", 2468.02)] };
  const withDays = (days, waivedDays) => ({
    ...WAIVER,
    facts: { twice: described({ sum: ["newAmount", "newAmount"] }) },
    parameters: {
      noticeDays: {
        description: "Days.",
        values: [
          { value: days, source: SOURCE },
          { when, value: waivedDays, source: SOURCE },
        ],
      },
    },
    exemptions: [exemption({ when })],
  });
  const topOf = (variant, options) =>
    memo(variant, { old: "old.json", files: { "old.json": withDays(20, 3) }, ...options }).top;

  test("is found by the prover, which can also rule it out", () => {
    expect(topOf(withDays(10, 0), { more: "" })).toContain("Not protected.");
    expect(topOf(withDays(10, 3), { more: "" })).not.toMatch(/Not protected|Not proved/);
  });

  test("is found in a caseload", () => {
    const input = JSON.stringify({ ...RAISE, noticeWaived: true, newAmount: 1234.01 });
    expect(topOf(withDays(10, 0), { more: "- --quick", input })).toContain("Not protected.");
  });
});

test("--run-date reaches a fixture that has none, as it does for test", () => {
  const { runDate, ...record } = RAISE;
  const fixtures = [{ title: "No run date", record, expect: { applyDate: "2020-03-01" } }];
  expect(memo({ fixtures }, { more: `--quick --run-date ${runDate}` }).top).not.toContain("Failing");
});

test("in a project, no output may replace a file that the memo reads, and a lost fixture file is named", () => {
  const cwd = scratch();
  cli("init p", { cwd });
  for (const path of ["p/fixtures/design.json", "p/original/facts.json"]) {
    const before = readFileSync(join(cwd, path), "utf8");
    for (const output of [`-o m.html --summary ${path}`, `--format html -o ${path}`]) {
      expect(cli(`diff default p --quick ${output}`, { cwd }).status).toBe(2);
    }
    expect(readFileSync(join(cwd, path), "utf8")).toBe(before);
  }
  rmSync(join(cwd, "p/fixtures/notice.json"));
  expect(textOf(cli("diff default p --quick --format html", { cwd }).stdout)).toContain("Dropped fixture.");
  expect(cli("diff default p --quick --as-variant v.json", { cwd }).stderr).toMatch(/It does not drop \d+ fixtures/);
});

describe("what no effect shows", () => {
  const shipped = varied({}).definition;
  const forDrops = { when: { condition: "beneficial" }, value: 0, source: SOURCE };
  const NO_NOTICE_FOR_DROPS = { parameters: { noticeDays: { addValues: [forDrops] } } };
  const held = { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } };
  const blankDeadline = described({
    cases: [{ when: leaf("newAmount", "notEqual", 1234.56), use: { fact: "usualDeadline" } }],
  });

  // biome-ignore format: a table
  test.each([
    ["notice terms that only a history reads", NO_NOTICE_FOR_DROPS, /Before you sign .*The notice terms change \("notice days"\)/],
    ["a heading that is lost", { fields: { verifiedDate: { ...shipped.fields.get("verifiedDate"), spellings: ["Verif Dt"] } } }, /columns are now read differently.*Before you sign .*is no longer read from "Verification Received Date"/],
    ["a job loss that is now held", { rules: [rule("gr-held", 950, [leaf("program", "equal", "GR")], held)] }, /Who gains For each.*Newly decided In General Relief, .*a drop in income is held.*Before you sign A drop waits\. In General Relief/],
    ["a deadline that is blank for rare records", { facts: { usualDeadline: shipped.facts.get("noticeDeadline"), noticeDeadline: blankDeadline } }, /Before you sign .*differ in the notice deadline/],
    ["a warning that is disabled", { disable: ["reported-after-run"] }, /Before you sign .*Some records lose the warning "The report date is after the run date/],
    ["a county that is not listed", { fields: { county: described({ type: "text", values: ["Butte", "Kern"], label: "county" }) } }, /Who loses A record whose county is not Butte or Kern is refused as an error\./],
  ])("is at the top of the memo, and diff says the same: %s", (_title, variant, words) => {
    const { top } = memo(variant, { more: "" });
    expect(top).toMatch(words);
    const { stderr } = cli("diff default v.json", { cwd: scratch({ "v.json": { extends: "default", ...variant } }) });
    expect(stderr).toContain("This checks no guarantee or fixture.");
    const said = stderr.slice(stderr.indexOf("Who loses:"), stderr.indexOf("For every valid record:"));
    const sentences = said.replace(/ \[[a-z-]+\]$|:$/gm, "").trim().split(/\n */);
    expect(sentences.filter((sentence) => !top.includes(sentence))).toEqual([]);
  });

  test("a history's months are counted, in the memo and in the summary", () => {
    const change = {
      ...RAISE,
      caseId: "A",
      sourceId: "job",
      periodStart: "2027-01",
      runDate: "2027-04-15",
      benefitMonth: "2027-05",
    };
    const raise = {
      ...change,
      reportDate: "2027-03-28",
      verifiedDate: "2027-03-28",
      beginDate: "2027-02-10",
      overIrt: true,
      budgetedAmount: 1200,
    };
    const dip = { ...raise, beginDate: "2027-03-15", previousAmount: null, newAmount: 1400 };
    const records = [
      raise,
      dip,
      { ...raise, caseId: "B", budgetedAmount: 1500 },
      { ...raise, caseId: "C" },
      { ...dip, caseId: "C", newAmount: null },
    ];
    const files = {
      "in.ndjson": records.map(ndjsonLine).join(""),
      "slow.json": { extends: "default", parameters: { noticeDays: 20 } },
    };
    // April 15 is in time for May with ten days of notice, and not with twenty.
    const { top } = memo({}, { old: "slow.json", more: "in.ndjson --history --quick", files });
    expect(top).toMatch(/Who loses .* 1 of 3 months would be paid on more income.*Who gains/);
    expect(top).not.toContain("Not compared");
    const cwd = scratch(files);
    const { stdout } = cli("diff default slow.json in.ndjson --history --summary s.json", { cwd });
    expect(JSON.parse(readFileSync(join(cwd, "s.json"), "utf8"))).toMatchObject({
      months: { read: 3, paidOnMore: 0, paidOnLess: 1, paidOnSame: 1, notCompared: 1 },
    });
    const { old, new: now, ...rest } = parseLines(stdout)[1];
    expect([old.noticedAmount, now.noticedAmount, Object.keys(rest)]).toEqual([
      1400,
      1200,
      ["id", "changed", "record"],
    ]);
    expect(cli("diff default slow.json --history", { cwd }).status).toBe(2);
  });
});

test("a failing fixture is marked if it failed under the old rules too, and an old purpose is not repeated", () => {
  const wrong = { title: "Always wrong", record: RAISE, expect: { status: "held" } };
  const old = { extends: "default", description: "An earlier change.", fixtures: [wrong] };
  const { top, text } = memo(
    { ...old, parameters: { noticeDays: 15 } },
    { old: "old.json", files: { "old.json": old } },
  );
  expect(top).toContain('1 fixture failed under the old rules too: "Always wrong"');
  expect(top).not.toContain("An earlier change.");
  expect(text.match(/It failed under the old rules too/g)).toHaveLength(1);
});

test("the keys that a built-in field keeps are not reported as lost", () => {
  const fields = { verifiedDate: { type: "date", label: "verified date", description: "When verification came." } };
  const { text } = memo({ fields });
  expect(text).toMatch(/Before Verified date.*"?Date Verified"?.*After Verified date.*Date Verified/);
  const { stderr } = cli("diff default v.json --quick", { cwd: scratch({ "v.json": { extends: "default", fields } }) });
  expect(stderr).toContain("When verification came.");
  expect(stderr).not.toMatch(/standIns|lookalikes|whenAbsent|spellings/);
});

test("a caseload gets no all-clear when one of its headings may no longer be read", () => {
  const verifiedDate = { ...varied({}).definition.fields.get("verifiedDate"), spellings: ["Verif Dt"] };
  const files = { "v.json": { extends: "default", fields: { verifiedDate } }, "in.ndjson": ndjsonLine(RAISE) };
  const { stderr } = cli("diff default v.json in.ndjson", { cwd: scratch(files) });
  expect(stderr).toMatch(/Who loses:\n +A file's columns are now read differently/);
  expect(stderr).not.toContain("None of these records");
  expect(memo({}, { more: "in.ndjson --quick", files }).text).toMatch(/Who moves .*columns are now read differently/);
});

test("new wording is shown before and after: the labels of a yes or no, and an Apply Reason's description", () => {
  const { results, applyReasons } = varied({}).definition;
  const labels = { true: "No claim", false: "Set up a claim" };
  const { text } = memo({
    results: { overissuanceAllowed: { ...results.get("overissuanceAllowed"), labels } },
    applyReasons: { "Mid Period - Held": { ...applyReasons.get("Mid Period - Held"), description: "It waits." } },
  });
  expect(text).toContain('It shows true as "No claim"; false as "Set up a claim".');
  expect(text).toMatch(/Who moves .*description: A voluntary report.* After .*description: It waits\./);
});
