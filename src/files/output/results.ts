/** A result in each format. The JSON and CSV lines are spelt out, because printing is much of a batch's time. */
import type { Determination, Rejection, Result } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { memoByText } from "../../support/memo";
import { fold, quote } from "../../support/text";
import { csvCell, jsonText, shownDate } from "./cells";
import type { Layout } from "./formats";

const RESULT_COLUMNS = [
  "id",
  "caseId",
  "program",
  "runDate",
  "benefitMonth",
  "status",
  "applyDate",
  "applyReason",
  "applyReasonDescription",
  "anticipatedIncome",
  "changeType",
  "overissuanceAllowed",
  "noticeDeadline",
  "earliestDecreaseDate",
  "appliesInBenefitMonth",
  "warnings",
  "rule",
  "ruleSet",
] as const satisfies (keyof Determination)[];

const ERROR_COLUMNS = ["line", "errors"];

export const errorsText = ({ errors }: Rejection): string => errors.map(({ message }) => message).join(" ");

// Names from the rules repeat, so each is escaped once.
const jsonWord = memoByText(jsonText);
const csvWord = memoByText(csvCell);
const jsonDate = (text: string | null): string => (text === null ? "null" : `"${text}"`);

/** Prints the fields that a rule fixes once for each rule, and again only if one of them differs. */
function perRule(print: (result: Determination) => string): (result: Determination) => string {
  const printed = new Map<string, { from: Determination; text: string }>();
  return (r) => {
    const { from, text } = printed.get(r.rule) ?? {};
    const same =
      from?.ruleSet === r.ruleSet &&
      from.applyReason === r.applyReason &&
      from.anticipatedIncome === r.anticipatedIncome &&
      from.changeType === r.changeType &&
      from.overissuanceAllowed === r.overissuanceAllowed;
    if (same && text !== undefined) return text;
    const fresh = print(r);
    printed.set(r.rule, { from: r, text: fresh });
    return fresh;
  };
}

const FIXED_BY_RULE = [
  "applyReason",
  "applyReasonDescription",
  "anticipatedIncome",
  "changeType",
  "overissuanceAllowed",
] as const;
const fixedJson = perRule((r) => FIXED_BY_RULE.map((name) => `"${name}":${jsonText(r[name])}`).join());
const fixedCsv = perRule((r) => FIXED_BY_RULE.map((name) => csvCell(r[name])).join());

/** Without its closing brace. */
function openJson(r: Result): string {
  if (r.status === "error") return jsonText(r).slice(0, -1);
  const warnings = r.warnings.length === 0 ? "" : `"${r.warnings.join('","')}"`;
  return (
    `{"id":${jsonText(r.id)},"caseId":${jsonText(r.caseId)},"program":${jsonWord(r.program)},"runDate":"${r.runDate}",` +
    `"benefitMonth":${jsonDate(r.benefitMonth)},"status":"${r.status}","applyDate":${jsonDate(r.applyDate)},` +
    `${fixedJson(r)},"noticeDeadline":${jsonDate(r.noticeDeadline)},` +
    `"earliestDecreaseDate":${jsonDate(r.earliestDecreaseDate)},"appliesInBenefitMonth":${r.appliesInBenefitMonth},` +
    `"warnings":[${warnings}],"rule":"${r.rule}","ruleSet":"${r.ruleSet}"`
  );
}

function csvResult(r: Result): string {
  if (r.status === "error")
    return RESULT_COLUMNS.map((name) => csvCell((r as Partial<Record<typeof name, unknown>>)[name])).join();
  return (
    `${csvCell(r.id)},${csvCell(r.caseId)},${csvWord(r.program)},${r.runDate},${r.benefitMonth ?? ""},${r.status},` +
    `${shownDate(r.applyDate)},${fixedCsv(r)},${shownDate(r.noticeDeadline)},${shownDate(r.earliestDecreaseDate)},` +
    `${r.appliesInBenefitMonth ?? ""},${r.warnings.length === 0 ? "" : csvWord(r.warnings.join(";"))},${r.rule},${r.ruleSet}`
  );
}

/** The user's own columns, as the end of a JSON object or as CSV cells. */
export function keptColumns(
  keep: string[],
  taken: readonly string[],
): Record<"json" | "csv", (kept?: unknown[]) => string> {
  const clash = keep.find((name, index) =>
    [...taken, ...keep.slice(0, index)].some((each) => fold(each) === fold(name)),
  );
  if (clash !== undefined) {
    throw new ApplyDateError("usage", `The output already has a column ${quote(clash)}. Leave it out of --keep.`);
  }
  if (keep.length === 0) return { json: () => "", csv: () => "" };
  return {
    json: (kept) => keep.map((name, index) => `,${jsonWord(name)}:${jsonText(kept?.[index])}`).join(""),
    csv: (kept) => keep.map((_, index) => `,${csvCell(kept?.[index])}`).join(""),
  };
}

export function resultLayout(keep: string[]): Layout<Result> {
  const own = keptColumns(keep, [...RESULT_COLUMNS, ...ERROR_COLUMNS]);
  return {
    json: (result, kept) => `${openJson(result)}${own.json(kept)}}`,
    csvColumns: [...RESULT_COLUMNS, ...keep, ...ERROR_COLUMNS],
    csv: (result, kept) =>
      `${csvResult(result)}${own.csv(kept)},${result.status === "error" ? `${result.line},${csvCell(errorsText(result))}` : ","}`,
    tableColumns: [
      "id",
      "caseId",
      ...keep,
      "program",
      "status",
      "applyDate",
      "applyReason",
      "noticeDeadline",
      "warnings",
      ...ERROR_COLUMNS,
    ],
    tableCells(result, kept) {
      const start = [result.id, result.caseId, ...keep.map((_, index) => kept?.[index])];
      if (result.status === "error")
        return [...start, "", result.status, "", "", "", "", result.line, errorsText(result)];
      const { program, status, applyDate, applyReason, noticeDeadline, warnings } = result;
      return [
        ...start,
        program,
        status,
        shownDate(applyDate),
        applyReason,
        shownDate(noticeDeadline),
        warnings.join(";"),
        "",
        "",
      ];
    },
  };
}
