import { formatDay, parseDay } from "../calendar/days";
import { canonical } from "../ruleset/choices";
import { holds } from "../ruleset/evaluate";
import type { FactValues, Rule, RuleSet } from "../ruleset/model";
import type { Trace } from "../runner/decision";
import { blankHighDate } from "../runner/result";
import type { Explanation, Result } from "../runner/types";
import { capitalize, joinWords, printable } from "../support/text";
import { changedEntriesBehind } from "./changed-entries";
import { criteriaOf, criterionText } from "./criteria";
import { describeHistoryInputs, describeHistoryResults, describeHistoryWarning } from "./history";
import { describeWorking } from "./working";

export function explain(ruleSet: RuleSet, { result, facts, rule, step }: Trace): Explanation {
  const decided = result.status !== "error" && facts && rule;
  const working = decided ? describeWorking(ruleSet, rule, facts) : [];
  const parts: Omit<Explanation, "text"> = {
    result,
    outcome: describeOutcome(result),
    rule: rule ? { name: rule.json.name, description: rule.json.description, ...rule.json.source } : null,
    criteria: facts && rule ? criteriaOf(rule.when, facts) : [],
    steps: step ? [...describeHistoryInputs(step), ...working, ...describeHistoryResults(step)] : working,
    missed: decided ? missedRules(ruleSet, rule, facts) : [],
    warnings: (decided ? result.warnings : []).map((code) => ({
      code,
      description: describeHistoryWarning(code, step) ?? ruleSet.definition.warnings.get(code)?.description ?? "",
    })),
    changedEntries: facts && rule ? changedEntriesBehind(ruleSet, rule, facts) : [],
  };
  return { ...parts, text: linesOf(parts).map(printable).join("\n") };
}

export function formatResultDate(date: string | null): string | null {
  const iso = blankHighDate(date);
  if (iso === null) return null;
  const day = parseDay(iso);
  return day === null ? iso : formatDay(day);
}

export const statusWord = ({ status }: { status: string }): string => capitalize(status.replaceAll("-", " "));

export function describeOutcome(result: Result): string {
  if (result.status === "error") return "Not decided.";
  const date = formatResultDate(result.applyDate);
  const reason = result.applyReason === null ? "" : ` Apply Reason: ${result.applyReason}.`;
  return `${statusWord(result)}. ${date ? `Apply Date: ${date}.` : "No Apply Date."}${reason}`;
}

/** What a rule gives, for a reader: its Apply Reason where that is fixed, else its name. */
function givenBy({ json, assignments }: Rule): string {
  const { target, source } = assignments.find((each) => each.target.name === "applyReason") ?? {};
  const reason = canonical(source?.constant, target?.type.choices);
  return typeof reason === "string" ? reason : `rule ${json.name}`;
}

function missedRules({ rules }: RuleSet, deciding: Rule, facts: FactValues): Explanation["missed"] {
  return rules
    .filter((rule) => rule !== deciding && rule.explainMissWhen && holds(rule.explainMissWhen, facts))
    .map((rule) => ({
      rule: rule.json.name,
      gives: givenBy(rule),
      unmet: criteriaOf(rule.when, facts).filter(({ met }) => !met),
      outrankedBy: rules.indexOf(deciding) < rules.indexOf(rule) ? deciding.json.name : null,
    }));
}

/** One line for each file. */
function changeLines(changedEntries: Explanation["changedEntries"]): string[] {
  return [...new Set(changedEntries.map(({ file }) => file))].map((file) => {
    const entries = changedEntries.filter((each) => each.file === file).map(({ entry }) => `the ${entry}`);
    return `This answer rests on changes in ${file}: ${joinWords(entries)}.`;
  });
}

function linesOf(explanation: Omit<Explanation, "text">): string[] {
  const { result, outcome, rule, criteria, steps, missed, warnings, changedEntries } = explanation;
  const name = result.id ?? result.caseId ?? (result.status === "error" ? `Line ${result.line}` : null);
  const body = [
    ...(result.status === "error" ? result.errors.map(({ message }) => `Error: ${message}`) : []),
    ...(rule ? [`Rule ${rule.name}: ${rule.description}`] : []),
    ...criteria.map((criterion) => `  Met: ${criterionText(criterion)}`),
    ...steps.map(({ text }) => text),
    ...missed.flatMap(({ gives, unmet, outrankedBy }) => [
      `Why not ${gives}:`,
      ...unmet.map((criterion) => `  Not met: ${criterionText(criterion)}`),
      ...(outrankedBy ? [`  Rule ${outrankedBy} comes first.`] : []),
    ]),
    ...(rule
      ? [`${changedEntries.length > 0 ? "The rule's source" : "Source"}: ${rule.citation} (basis: ${rule.basis}).`]
      : []),
    ...changeLines(changedEntries),
    ...warnings.map(({ code, description }) => `Warning ${code}: ${description}`),
  ];
  return [name === null ? outcome : `${name}: ${outcome}`, ...body.map((line) => `  ${line}`)];
}
