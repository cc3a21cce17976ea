import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { ndjsonLine } from "../support/caseload";
import { BACKDATED, FIFTEEN_DAYS } from "../support/changes";
import { cli, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { described, exemption, leaf, rule, SOURCE, varied, WAIVER, withIrtYear } from "../support/rules";

const textOf = (html) =>
  html
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/<[^>]+>/g, " ")
    .replaceAll("&quot;", '"')
    .replace(/\s+/g, " ");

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
  expect(top).toMatch(/Who gains Some CalFresh households now get an answer/);
  expect(top).not.toContain("Before you sign");
  expect(text).toMatch(/Approved by Date $/);
  expect(text).toMatch(/After .*FY2028 .*3,022/);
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
    /Broken guarantee\. The guarantee "type-2-has-ten-days"/,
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
  expect(text).toMatch(/Only searched\. An applied change.*BROKEN\. An applied Type 2 change/);
  expect(text).not.toMatch(/It is proved| Proved\. An|No household is/);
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
  expect(top).toContain("cut later. In the caseload: 1 of 3 records.");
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
    /Who loses .* no longer get an answer.*Not protected\. The change moves records under the exemption "Notice may/,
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
    /rules Our mail is slow\. Who loses No household is worse off\. It is proved.*Who gains In CalFresh/,
  );
  expect(text).toMatch(
    /In CalWORKs[^.]* "Mid Period - Mandatory" keep their Apply Date, and the cut comes 1 month later\. Income rises/,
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
    [{ rules: [silent] }, "For you to judge. For some households the next step changes"],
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

test("a program that leaves the sweep loses, though no record moves", () => {
  const { top } = memo({ parameters: { sweepPrograms: { source: SOURCE, value: ["CW", "MC"] } } }, { more: "" });
  expect(top).toContain("Who loses CalFresh leaves the sweep");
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
