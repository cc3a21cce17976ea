import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { ndjsonLine } from "../support/caseload";
import { cli, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { exemption, leaf, rule, SOURCE, varied, WAIVER, withIrtYear } from "../support/rules";

const textOf = (html) =>
  html
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/<[^>]+>/g, " ")
    .replaceAll("&quot;", '"')
    .replace(/\s+/g, " ");

function memo(variant, { more = "--quick", old = "default", input = "" } = {}) {
  const cwd = scratch({
    "v.json": { extends: "default", ...variant },
    "exempt.json": { ...WAIVER, exemptions: [exemption()] },
  });
  if (old === "frozen.json") cli("freeze calfresh-2026 -o frozen.json", { cwd });
  const { status } = cli(`diff ${old} v.json -o memo.html ${more}`.trim(), { cwd, input });
  const html = readFileSync(join(cwd, "memo.html"), "utf8");
  const text = textOf(html);
  return {
    status,
    html,
    text,
    top: text.slice(0, text.indexOf("Approved by")),
    hash: readRuleSet(join(cwd, "v.json")).hash,
  };
}

test("a sound change: both hashes, who moves and who is proved not to, and nothing to warn of", () => {
  const { status, top, text, hash } = memo(withIrtYear("default"), { more: "" });
  expect(status).toBe(0);
  expect(top).toContain(`default ${readRuleSet("default").hash} New rules v.json ${hash}`);
  expect(top).toMatch(/Some results change in CalFresh\. It is proved that none changes in CalWORKs, .* or Medi-Cal\./);
  expect(top).toContain("Nothing stands out.");
  expect(text).toMatch(/After .*FY2028 .*3,022/);
  expect(text).toContain("In CalFresh, some changes that were refused as an error are now");
  expect(text).toContain("Proved An applied change has a real Apply Date");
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
    /Weakened guarantee\. The guarantee "prior-apply-date-never-moves" has been removed/,
    /Failing fixture\. \d+ fixtures/,
    /Dropped fixture\. 1 fixture .*Row 6/,
    /Warning\. Nothing uses the parameter "spare"/,
    /Nothing is cited for the change to the parameter noticeDays/,
    /Only the old source is cited for the change to the rule amount-unchanged/,
    /Not proved\./,
  ])
    expect(top).toMatch(words);
  expect(text).toMatch(/Rule amount-unchanged: priority 1200 becomes 1201.*Parameter noticeDays: 10 becomes 5/);
  expect(text).toMatch(/Only searched An applied change.*BROKEN An applied Type 2 change/);
  expect(text).not.toMatch(/It is proved| Proved An/);
});

test("a new exemption is at the top, and so is a guarantee lost by extending the wrong base", () => {
  const { top } = memo({ ...WAIVER, exemptions: [exemption()] }, { old: "calfresh-2026" });
  expect(top).toMatch(
    /New exemption\. Notice may be waived\..*"it" is yes, and covers \d+%.* not protected by type-2-has-ten-days/,
  );
  expect(top).toContain('The guarantee "voluntary-increase-is-held" has been removed');
});

test("a caseload adds counts and no value, and users' text stays text", () => {
  const script = "<script>alert(1)</script>";
  const moved = { ...RAISE, id: "secret-id", caseId: "secret-case", runDate: "2020-02-19", newAmount: 1777.77 };
  const input = [moved, RAISE, { ...moved, program: "secret-program" }].map(ndjsonLine).join("");
  const noticeDays = { description: script, value: 12, source: { basis: "assumption", citation: `"><img src=x>` } };
  const { html, top, text } = memo({ parameters: { noticeDays } }, { more: "- --quick", input });
  expect(top).toContain("In the caseload, the change moves 2 of 3 records.");
  expect(text).toContain("CalFresh: 2");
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
  expect(top).toMatch(/Not protected\. The change moves records under the exemption notice-waived.*Refused records\./);
  expect(top).toMatch(/Changed fixture\. 1 fixture.*None of its records gives noticeWaived/);
});

test("against a frozen file, the fixtures that a shipped base drops are not laid to the change", () => {
  expect(memo(withIrtYear("calfresh-2026"), { old: "frozen.json" }).top).not.toContain("fixture");
});
