/** What a signer must not miss, the gravest first. */

import { describeShare } from "../../analysis/check/exemptions";
import type { Finding } from "../../analysis/check/finding";
import { changedGuaranteeFindings } from "../../analysis/check/weakened";
import type { Point } from "../../analysis/diff/overview";
import { changedEntries, newlyExempted } from "../../analysis/diff/rule-changes";
import { type UnsourcedChange, unsourcedChanges } from "../../analysis/diff/unsourced";
import { describeTests } from "../../explain/criteria";
import { entryLabel } from "../../explain/entries";
import { SECTION_LABELS } from "../../ruleset/format";
import { joinSome, joinWords, pluralize } from "../../support/text";
import { type Fixture, hasFailed } from "../../testing/fixtures";
import { messageInWords } from "./code-names";
import type { MemoData } from "./memo-data";

/** The memo's last sections name them all. */
const MAX_NAMED = 3;

const WEAKENING_CODES = ["guarantee-changed", "guarantee-set-aside", "empty-guarantee", "no-guarantees"];

function findingCautions({ old, now, check }: MemoData): Record<"faults" | "weakenings" | "warnings", Point[]> {
  // `check` compares the new rules with their own base, which need not be the old rules.
  const all = [...check.findings, ...changedGuaranteeFindings([old.ruleSet.definition], now.ruleSet.definition)];
  const distinct = [...new Map(all.map((finding) => [finding.message, finding])).values()];
  const headed = (heading: string, fits: (finding: Finding) => boolean): Point[] =>
    distinct.filter(fits).map(({ message }) => ({ heading, text: messageInWords(message, now.ruleSet, old.ruleSet) }));
  const isWeakening = ({ code }: Finding): boolean => WEAKENING_CODES.includes(code);
  return {
    faults: [
      ...headed("Broken guarantee", ({ code }) => code === "broken-guarantee"),
      ...headed("Fault", ({ severity, code }) => severity === "fault" && code !== "broken-guarantee"),
    ],
    weakenings: headed("Weakened guarantee", isWeakening),
    warnings: headed("Warning", (finding) => finding.severity === "warning" && !isWeakening(finding)),
  };
}

function exemptionCautions({ old, now, check, search, caseload }: MemoData): Point[] {
  const exempted = newlyExempted(old.ruleSet, now.ruleSet).map(({ exemption }) => exemption);
  return check.exemptionShares.flatMap((share): Point[] => {
    const { exemption } = share;
    const { name, description, source, guarantees } = exemption.json;
    const lifted = guarantees.map((each) => entryLabel({ section: "guarantees", name: each }, now.ruleSet));
    // Its description is the author's own, so what it really tests is said too.
    const scope = `It is for records where ${describeTests(exemption.when)}, and ${describeShare(share, "label")}. They are not protected by ${joinWords(lifted)}.`;
    const isMet = [...search.exemptionsMet, ...(caseload?.exemptionsMet ?? [])].includes(exemption);
    if (exempted.includes(exemption)) {
      const heading = old.ruleSet.definition.exemptions.has(name) ? "Changed exemption" : "New exemption";
      const moves = isMet ? " The change moves records under it." : "";
      return [{ heading, text: `${description} (${source.citation})${moves} ${scope}` }];
    }
    const subject = `the exemption ${entryLabel({ section: "exemptions", name }, now.ruleSet)}`;
    if (isMet) return [{ heading: "Not protected", text: `The change moves records under ${subject}. ${scope}` }];
    if (search.proof?.untouchedExemptions.includes(exemption)) return [];
    return [{ heading: "Not proved", text: `A record may move under ${subject}, though the search found none.` }];
  });
}

function caseloadCautions({ old, now, caseload }: MemoData): Point[] {
  const { errors = 0, blankFields = [] } = caseload ?? {};
  const labels = blankFields.map((name) => entryLabel({ section: "fields", name }, now.ruleSet, old.ruleSet));
  return [
    ...(blankFields.length > 0 ? [`None of its records gives ${joinWords(labels, "or")}, which the rules read.`] : []),
    ...(errors > 0 ? [`${pluralize(errors, "record")} could not be decided by either rule set.`] : []),
  ].map((text) => ({ heading: "The caseload's count may be wrong", text }));
}

function unreachedRuleCautions({ old, now, fixtures: { runs } }: MemoData): Point[] {
  // With no fixtures at all, that is what the memo says.
  if (runs.length === 0) return [];
  const reached = new Set(runs.map(({ decided }) => decided?.trace.rule?.json.name));
  return changedEntries(old.ruleSet.definition, now.ruleSet.definition)
    .filter(({ section, name }) => section === "rules" && now.ruleSet.definition.rules.has(name) && !reached.has(name))
    .map((entry) => {
      const which = old.ruleSet.definition.rules.has(entry.name) ? "changed" : "new";
      return { heading: "Not tested", text: `No fixture reaches the ${which} rule ${entryLabel(entry, now.ruleSet)}.` };
    });
}

function fixtureCautions({
  fixtures: { runs, failedBefore, dropped, replaced, notRun, notCompared },
}: MemoData): Point[] {
  function listing(heading: string, fixtures: Fixture[], what: string): Point[] {
    const titles = fixtures.map(({ title }) => `"${title}"`);
    const text = `${pluralize(titles.length, "fixture")} ${what}: ${joinSome(titles, MAX_NAMED)}.`;
    return titles.length > 0 ? [{ heading, text }] : [];
  }
  const failed = runs.filter(hasFailed).map(({ fixture }) => fixture);
  const rewritten = replaced.map(({ now }) => now);
  return [
    ...listing(
      "Failing fixture (test case)",
      failed.filter((each) => !failedBefore.includes(each)),
      "did not get the expected answer",
    ),
    ...listing("Failing fixture (test case)", failedBefore, "failed under the old rules too"),
    ...listing("Dropped fixture", dropped, "will no longer be run"),
    ...listing("Changed fixture", rewritten, "had the expected answer or the record rewritten"),
    ...notRun.map((text) => ({ heading: "Not tested", text })),
    ...(notCompared
      ? [{ heading: "The fixtures were not compared", text: `${notCompared} So one may have been lost.` }]
      : []),
  ];
}

const LACKS: Record<UnsourcedChange["lack"], string> = {
  "no source": "Nothing is cited for the change to",
  "old source": "Only the old source is cited for the change to",
  removed: "Nothing is cited for removing",
};

function sourceCautions({ old, now }: MemoData): Point[] {
  const changes = unsourcedChanges(old.ruleSet.definition, now.ruleSet.definition);
  return Object.entries(LACKS).flatMap(([lack, words]) => {
    const names = changes
      .filter((each) => each.lack === lack)
      .map((entry) => `the ${SECTION_LABELS[entry.section]} ${entryLabel(entry, now.ruleSet, old.ruleSet)}`);
    return names.length > 0 ? [{ heading: "No source", text: `${words} ${joinSome(names, MAX_NAMED)}.` }] : [];
  });
}

/** `fromOverview` are the points that `diff` and the page give too. */
export function cautionsOf(data: MemoData, fromOverview: Point[]): Point[] {
  const { faults, weakenings, warnings } = findingCautions(data);
  const hasProof = data.check.verdicts.length > 0;
  const unproved = {
    heading: "Not proved",
    text: "The guarantees were only searched, and a search can miss a rare record.",
  };
  return [
    ...faults,
    ...weakenings,
    ...exemptionCautions(data),
    ...fromOverview,
    ...unreachedRuleCautions(data),
    ...fixtureCautions(data),
    ...warnings,
    ...sourceCautions(data),
    ...caseloadCautions(data),
    ...(hasProof ? [] : [unproved]),
  ];
}
