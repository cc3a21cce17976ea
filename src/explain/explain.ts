import { parseDay, spokenDay } from "../calendar/days";
import { respelt } from "../ruleset/choices";
import type { Facts, Rule, RuleSet } from "../ruleset/model";
import type { Trace } from "../runner/decider";
import { realDate } from "../runner/result";
import type { Explanation, Result } from "../runner/types";
import { capitalized, printable } from "../support/text";
import { criteriaOf, criterionText, holds } from "./criteria";
import { workingOf } from "./working";

export function explain(ruleSet: RuleSet, { result, facts, rule }: Trace): Explanation {
  const decided = result.status !== "error" && facts && rule;
  const parts: Omit<Explanation, "text"> = {
    result,
    outcome: outcomeOf(result),
    rule: rule ? { name: rule.json.name, description: rule.json.description, ...rule.json.source } : null,
    criteria: facts && rule ? criteriaOf(rule.when, facts, ruleSet.notice) : [],
    steps: decided ? workingOf(ruleSet, rule, facts) : [],
    missed: decided ? missedRules(ruleSet, rule, facts) : [],
    warnings: (decided ? result.warnings : []).map((code) => ({
      code,
      description: ruleSet.definition.warnings.get(code)?.description ?? "",
    })),
  };
  return { ...parts, text: linesOf(parts).map(printable).join("\n") };
}

export function spokenDate(date: string | null): string | null {
  const iso = realDate(date);
  if (iso === null) return null;
  const day = parseDay(iso);
  return day === null ? iso : spokenDay(day);
}

export const statusWord = ({ status }: Result): string => capitalized(status.replaceAll("-", " "));

export function outcomeOf(result: Result): string {
  if (result.status === "error") return "Not decided.";
  const date = spokenDate(result.applyDate);
  const reason = result.applyReason === null ? "" : ` Apply Reason: ${result.applyReason}.`;
  return `${statusWord(result)}. ${date ? `Apply Date: ${date}.` : "No Apply Date."}${reason}`;
}

/** What a rule gives, for a reader: its Apply Reason where that is fixed, else its name. */
function givenBy({ json, sets }: Rule): string {
  const { target, from } = sets.find((each) => each.target.name === "applyReason") ?? {};
  const reason = respelt(from?.constant, target?.type.choices);
  return typeof reason === "string" ? reason : `rule ${json.name}`;
}

function missedRules({ rules, notice }: RuleSet, deciding: Rule, facts: Facts): Explanation["missed"] {
  return rules
    .filter((rule) => rule !== deciding && rule.explainMissWhen && holds(rule.explainMissWhen, facts))
    .map((rule) => ({
      rule: rule.json.name,
      gives: givenBy(rule),
      unmet: criteriaOf(rule.when, facts, notice).filter(({ met }) => !met),
      outrankedBy: deciding.json.priority > rule.json.priority ? deciding.json.name : null,
    }));
}

function linesOf({ result, outcome, rule, criteria, steps, missed, warnings }: Omit<Explanation, "text">): string[] {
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
    ...(rule ? [`Source: ${rule.citation} (basis: ${rule.basis}).`] : []),
    ...warnings.map(({ code, description }) => `Warning ${code}: ${description}`),
  ];
  return [name === null ? outcome : `${name}: ${outcome}`, ...body.map((line) => `  ${line}`)];
}
