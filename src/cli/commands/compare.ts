import { Comparison, type Difference, type DifferenceGroup } from "../../analysis/compare/comparison";
import { expectedColumnsFor } from "../../analysis/compare/expected-columns";
import { chooseFormat, createWriter } from "../../files/output/formats";
import { type Column, plainLayout } from "../../files/output/layout";
import { errorsText } from "../../files/output/results";
import { outlivingReader } from "../../files/output/sink";
import { ownFieldNames, shippedFieldNames } from "../../files/rule-files";
import type { ResultField, RuleSet } from "../../ruleset/model";
import { readResultField } from "../../runner/result";
import { ApplyDateError } from "../../support/errors";
import { capitalize, joinWords, pluralize, withCommas } from "../../support/text";
import { deciderForJob, finishJob, openJob, streamRecords } from "../job";
import { type JobOptions, settingsFromOptions } from "../options";
import { indented, listSome } from "../report";
import { countLines, printError } from "../terminal";

const MAX_KINDS_SHOWN = 15;

function columnsOf({ results }: RuleSet, compared: ResultField[]): Column<Difference>[] {
  const ours = ({ name, kind }: ResultField): Column<Difference> => ({
    name,
    kind,
    cell: ({ got }) => readResultField(got, name),
  });
  const theirs = ({ name, kind }: ResultField): Column<Difference> => ({
    name: `expected${capitalize(name)}`,
    kind,
    cell: ({ expected }) => expected[name],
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

function describeGroup({ rule, applyReason, applyDate, otherFields, count, ids }: DifferenceGroup): string {
  const parts = [
    applyDate && `their Apply Date is ${applyDate}`,
    applyReason && `they say ${applyReason.theirs ?? "no reason"}, we say ${applyReason.ours ?? "no reason"}`,
    otherFields.length > 0 && `${joinWords(otherFields)} ${otherFields.length > 1 ? "differ" : "differs"}`,
  ];
  return `${rule}: ${parts.filter(Boolean).join("; ")} (${listSome(ids, count)})`;
}

/** The groups come largest first. */
function kindLines(heading: string, groups: DifferenceGroup[]): string[] {
  const [largest] = groups;
  if (!largest) return [];
  const total = groups.reduce((sum, { count }) => sum + count, 0);
  const width = withCommas(largest.count).length;
  const shown = groups.slice(0, MAX_KINDS_SHOWN);
  const lines = shown.map((group) => `${withCommas(group.count).padStart(width)}  ${describeGroup(group)}`);
  if (groups.length > shown.length)
    lines.push(`...and ${pluralize(groups.length - shown.length, "more kind")}, in --summary.`);
  return [`${heading} (${withCommas(total)}):`, ...indented(lines)];
}

export async function compare(file: string | undefined, options: JobOptions): Promise<number> {
  const settings = settingsFromOptions(options);
  const { ruleSet, decide, resultOf } = deciderForJob(options);
  const format = chooseFormat(options.format, options.output);
  const expectedColumns = expectedColumnsFor(ruleSet);
  const wanted = { ...expectedColumns.toRead, ownFields: ownFieldNames(ruleSet), shippedFields: shippedFieldNames() };
  const job = await openJob(file, options, wanted, settings);
  if (job.input.first.length === 0) {
    throw new ApplyDateError(
      "input",
      `${file ?? "Standard input"} has no records, so nothing was compared. Check the extract.`,
    );
  }
  const layout = plainLayout(
    columnsOf(ruleSet, expectedColumns.resultsGivenIn(job.input.first)),
    ["record", "expected", "got"],
    options.keep ?? [],
  );

  const comparison = new Comparison(expectedColumns);
  const writer = await createWriter(format, layout, job.sink.isTerminal);
  const read = await streamRecords({ ...job, sink: outlivingReader(job.sink) }, writer, async (record) => {
    const decision = await decide(record, settings);
    return comparison.add(decision, resultOf(decision));
  });

  const summary = { read, ...comparison.toObject(), ruleSet: ruleSet.hash };
  await finishJob(job, summary);
  const { agree, differ, errors, kinds } = summary;
  printError(
    `${pluralize(read, "record")} read = ${withCommas(agree)} agree + ${withCommas(differ)} differ + ${pluralize(errors, "error")}. Rule set ${ruleSet.hash}.`,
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
    ...countLines(`Errors by field (${listSome(summary.errorIds, errors)}):`, summary.byErrorField),
  );
  return differ + errors > 0 ? 1 : 0;
}
