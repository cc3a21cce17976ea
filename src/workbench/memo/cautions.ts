/** What a signer must not miss, the gravest first. */

import { describeShare } from "../../analysis/check/exemptions";
import type { Finding } from "../../analysis/check/finding";
import { changedGuaranteeFindings } from "../../analysis/check/weakened";
import { newlyExempted } from "../../analysis/diff/rule-changes";
import { type UnsourcedChange, unsourcedChanges } from "../../analysis/diff/unsourced";
import { describeTests } from "../../explain/criteria";
import { SECTION_LABELS } from "../../ruleset/format";
import { joinWords, pluralize } from "../../support/text";
import { hasFailed } from "../../testing/fixtures";
import type { MemoData } from "./memo-data";

export interface Caution {
  heading: string;
  text: string;
}

const MAX_NAMED = 3;

/** The memo's last sections name them all. */
function someOf(items: string[]): string {
  const more = items.length > MAX_NAMED ? [`${items.length - MAX_NAMED} more`] : [];
  return joinWords([...items.slice(0, MAX_NAMED), ...more]);
}

const WEAKENING_CODES = ["guarantee-changed", "guarantee-set-aside", "empty-guarantee", "no-guarantees"];

function findingCautions({ old, now, check }: MemoData): Record<"faults" | "weakenings" | "warnings", Caution[]> {
  // `check` compares the new rules with their own base, which need not be the old rules.
  const all = [...check.findings, ...changedGuaranteeFindings([old.ruleSet.definition], now.ruleSet.definition)];
  const distinct = [...new Map(all.map((finding) => [finding.message, finding])).values()];
  const headed = (heading: string, fits: (finding: Finding) => boolean): Caution[] =>
    distinct.filter(fits).map(({ message }) => ({ heading, text: message }));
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

function exemptionCautions({ old, now, check, exemptionsMet }: MemoData): Caution[] {
  const exempted = newlyExempted(old.ruleSet, now.ruleSet).map(({ exemption }) => exemption);
  return check.exemptionShares.flatMap((share): Caution[] => {
    const { exemption } = share;
    const { name, description, source, guarantees } = exemption.json;
    // Its description is the author's own, so what it really tests is said too.
    const scope = `It is for records where ${describeTests(exemption.when)}, and ${describeShare(share)}. They are not protected by ${joinWords(guarantees)}.`;
    if (exempted.includes(exemption)) {
      const heading = old.ruleSet.definition.exemptions.has(name) ? "Changed exemption" : "New exemption";
      return [{ heading, text: `${description} (${source.citation}) ${scope}` }];
    }
    const text = `The change moves records under the exemption ${name}. ${scope}`;
    return exemptionsMet.includes(exemption) ? [{ heading: "Not protected", text }] : [];
  });
}

/** A record that is refused breaks no guarantee. */
function refusalCautions({ search }: MemoData): Caution[] {
  const isRefused = search.moves.some((move) => move.old.status !== "error" && move.new.status === "error");
  const text = 'Some records that were decided are now refused as errors. See "Who moves".';
  return isRefused ? [{ heading: "Refused records", text }] : [];
}

function caseloadCautions({ caseload }: MemoData): Caution[] {
  const { errors = 0, blankFields = [] } = caseload ?? {};
  return [
    ...(blankFields.length > 0
      ? [`None of its records gives ${joinWords(blankFields, "or")}, which the rules read.`]
      : []),
    ...(errors > 0 ? [`${pluralize(errors, "record")} could not be decided by either rule set.`] : []),
  ].map((text) => ({ heading: "The caseload's count may be too low", text }));
}

function fixtureCautions({ fixtures: { runs, dropped, replaced, notRun } }: MemoData): Caution[] {
  const listing = (heading: string, titles: string[], what: string): Caution[] =>
    titles.length === 0
      ? []
      : [
          {
            heading,
            text: `${pluralize(titles.length, "fixture")} ${what}: ${someOf(titles.map((title) => `"${title}"`))}.`,
          },
        ];
  const failed = runs.filter(hasFailed).map(({ fixture }) => fixture.title);
  return [
    ...listing("Failing fixture", failed, "did not get the expected answer"),
    ...listing("Dropped fixture", dropped, "will no longer be run"),
    ...listing("Changed fixture", replaced, "had the expected answer or the record rewritten"),
    ...notRun.map((text) => ({ heading: "Not tested", text })),
  ];
}

const LACKS: Record<UnsourcedChange["lack"], string> = {
  "no source": "Nothing is cited for the change to",
  "old source": "Only the old source is cited for the change to",
  removed: "Nothing is cited for removing",
};

function sourceCautions({ old, now }: MemoData): Caution[] {
  const changes = unsourcedChanges(old.ruleSet.definition, now.ruleSet.definition);
  return Object.entries(LACKS).flatMap(([lack, words]) => {
    const names = changes
      .filter((each) => each.lack === lack)
      .map(({ section, name }) => `the ${SECTION_LABELS[section]} ${name}`);
    return names.length > 0 ? [{ heading: "No source", text: `${words} ${joinWords(names)}.` }] : [];
  });
}

export function cautionsOf(data: MemoData): Caution[] {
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
    ...refusalCautions(data),
    ...fixtureCautions(data),
    ...warnings,
    ...sourceCautions(data),
    ...caseloadCautions(data),
    ...(hasProof ? [] : [unproved]),
  ];
}
