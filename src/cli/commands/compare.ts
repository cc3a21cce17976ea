import { Comparison, type Difference, type Kind } from "../../analysis/compare/comparison";
import { answersFor } from "../../analysis/compare/expected-columns";
import { shown } from "../../files/output/cells";
import { chooseFormat, createWriter } from "../../files/output/formats";
import { type Column, plainLayout } from "../../files/output/layout";
import { errorsText } from "../../files/output/results";
import type { ResultField, RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { fieldOf } from "../../runner/result";
import type { Decision } from "../../runner/steps";
import { capitalized, counted, listOf, withCommas } from "../../support/text";
import { finishJob, openJob, rulesFor, stream } from "../job";
import { type JobOptions, settingsFrom } from "../options";
import { countLines, tell } from "../terminal";

const MOST_KINDS_SHOWN = 15;

function columnsOf({ results }: RuleSet, compared: ResultField[]): Column<Difference>[] {
  const ours = ({ name, kind }: ResultField): Column<Difference> => ({
    name,
    kind,
    cell: ({ got }) => shown(fieldOf(got, name), kind),
  });
  const theirs = ({ name, kind }: ResultField): Column<Difference> => ({
    name: `expected${capitalized(name)}`,
    kind,
    cell: ({ expected }) => shown(expected[name], kind),
  });
  const named = (...names: string[]): Column<Difference>[] =>
    results.filter((each) => names.includes(each.name) && !compared.includes(each)).map(ours);
  return [
    ...named("id", "caseId"),
    ...compared.flatMap((field) => [theirs(field), ours(field)].map((column) => ({ ...column, always: true }))),
    ...named("rule"),
    { name: "changed", kind: "list", cell: ({ changed }) => changed.join(";") },
    { name: "errors", kind: "text", cell: ({ got }) => (got.status === "error" && errorsText(got.errors)) || null },
  ];
}

function kindLines(heading: string, kinds: Kind[]): string[] {
  const total = kinds.reduce((sum, { count }) => sum + count, 0);
  const lines = kinds.slice(0, MOST_KINDS_SHOWN).map(({ rule, applyReason, applyDate, otherFields, count, ids }) => {
    const parts = [
      applyDate && `their Apply Date is ${applyDate}`,
      applyReason && `they say ${applyReason.theirs ?? "no reason"}, we say ${applyReason.ours ?? "no reason"}`,
      otherFields.length > 0 && `${listOf(otherFields)} ${otherFields.length > 1 ? "differ" : "differs"}`,
    ];
    const some = `${ids.join(", ")}${count > ids.length ? " and more" : ""}`;
    return `  ${withCommas(count).padStart(withCommas(kinds[0]?.count ?? 0).length)}  ${rule}: ${parts.filter(Boolean).join("; ")} (${some})`;
  });
  const more =
    kinds.length > lines.length ? [`  ...and ${counted(kinds.length - lines.length, "more kind")}, in --summary.`] : [];
  return total === 0 ? [] : [`${heading} (${withCommas(total)}):`, ...lines, ...more];
}

export async function compare(file: string | undefined, options: JobOptions): Promise<number> {
  const settings = settingsFrom(options);
  const { ruleSet, decide, resultOf } = createDecider(rulesFor(options.rules, options));
  const format = chooseFormat(options.format, options.output);
  const answers = answersFor(ruleSet);
  const job = await openJob(file, options, answers.reading, settings);
  const layout = plainLayout(
    columnsOf(ruleSet, answers.givenIn(job.input.first)),
    ["record", "expected", "got"],
    options.keep ?? [],
  );

  const comparison = new Comparison(answers);
  const see = (decision: Decision): Difference | null => comparison.add(decision, resultOf(decision));
  const read = await stream(job, await createWriter(format, layout, job.sink.isTerminal), (entry) => {
    const decision = decide(entry, settings);
    return decision instanceof Promise ? decision.then(see) : see(decision);
  });

  const summary = { read, ...comparison.toObject(), ruleSet: ruleSet.hash };
  await finishJob(job, summary);
  const { agree, differ, errors, kinds } = summary;
  tell(
    `${counted(read, "record")} read = ${withCommas(agree)} agree + ${withCommas(differ)} differ + ${counted(errors, "error")}. Rule set ${ruleSet.hash}.`,
    ...kindLines(
      "Differences under design and regulation",
      kinds.filter(({ basis }) => basis !== "assumption"),
    ),
    ...kindLines(
      "Differences where our rule is an assumption",
      kinds.filter(({ basis }) => basis === "assumption"),
    ),
    ...kindLines(
      "Of all these, their Apply Date is earlier than ours",
      kinds.filter(({ theirsEarlier }) => theirsEarlier),
    ),
    ...countLines(
      `Errors by field (${summary.errorIds.join(", ")}${errors > summary.errorIds.length ? " and more" : ""}):`,
      summary.byErrorField,
    ),
  );
  return differ + errors > 0 ? 1 : 0;
}
