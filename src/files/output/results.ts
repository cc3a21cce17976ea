/** A result in each format. The JSON and CSV lines are spelt out, because printing is half of a batch's time. */
import type { Determination, Rejection, Result } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { memoByText } from "../../support/memo";
import { fold, quote } from "../../support/text";
import { csvCell, jsonText, shownDate } from "./cells";
import type { Layout } from "./formats";

export const RESULT_COLUMNS = [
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

// Names from the rules repeat, so each is escaped once.
const jsonWord = memoByText(jsonText);
const csvWord = memoByText(csvCell);
const word = (text: string | null): string => (text === null ? "null" : jsonWord(text));
const date = (text: string | null): string => (text === null ? "null" : `"${text}"`);
const cell = (text: string | null): string => (text === null ? "" : csvWord(text));

export const errorsText = ({ errors }: Rejection): string => errors.map(({ message }) => message).join(" ");

/** Without its closing brace. */
function openJson(r: Result): string {
  if (r.status === "error") return jsonText(r).slice(0, -1);
  return (
    `{"id":${jsonText(r.id)},"caseId":${jsonText(r.caseId)},"program":${word(r.program)},"runDate":"${r.runDate}",` +
    `"benefitMonth":${date(r.benefitMonth)},"status":"${r.status}","applyDate":${date(r.applyDate)},` +
    `"applyReason":${word(r.applyReason)},"applyReasonDescription":${word(r.applyReasonDescription)},` +
    `"anticipatedIncome":${word(r.anticipatedIncome)},"changeType":${r.changeType},` +
    `"overissuanceAllowed":${r.overissuanceAllowed},"noticeDeadline":${date(r.noticeDeadline)},` +
    `"earliestDecreaseDate":${date(r.earliestDecreaseDate)},"appliesInBenefitMonth":${r.appliesInBenefitMonth},` +
    `"warnings":[${r.warnings.map(jsonWord)}],"rule":"${r.rule}","ruleSet":"${r.ruleSet}"`
  );
}

function csvResult(r: Result): string {
  if (r.status === "error")
    return RESULT_COLUMNS.map((name) => csvCell((r as Partial<Record<typeof name, unknown>>)[name])).join(",");
  return (
    `${csvCell(r.id)},${csvCell(r.caseId)},${cell(r.program)},${r.runDate},${r.benefitMonth ?? ""},${r.status},` +
    `${shownDate(r.applyDate)},${cell(r.applyReason)},${cell(r.applyReasonDescription)},${r.anticipatedIncome ?? ""},` +
    `${r.changeType ?? ""},${r.overissuanceAllowed ?? ""},${shownDate(r.noticeDeadline)},` +
    `${shownDate(r.earliestDecreaseDate)},${r.appliesInBenefitMonth ?? ""},${cell(r.warnings.join(";"))},` +
    `${r.rule},${r.ruleSet}`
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
