import { readFileSync, statSync } from "node:fs";
import { xmlText } from "../files/output/cells";

export interface JunitCase {
  name: string;
  file: string;
  line: number;
  /** Lines that say why it did not pass. None: it passed. */
  failure: string[];
  /** It could not be run at all, which CI servers count apart from a wrong answer. */
  isError?: boolean;
}

function caseXml({ name, file, line, failure, isError }: JunitCase): string {
  const start = `  <testcase name="${xmlText(name)}" classname="${xmlText(file)}" file="${xmlText(file)}" line="${line}"`;
  const [firstLine] = failure;
  if (firstLine === undefined) return `${start}/>`;
  const tag = isError ? "error" : "failure";
  return `${start}>\n    <${tag} message="${xmlText(firstLine)}">${failure.map(xmlText).join("\n")}</${tag}>\n  </testcase>`;
}

export function junitXml(cases: JunitCase[]): string {
  const failed = cases.filter(({ failure }) => failure.length > 0);
  const errors = failed.filter(({ isError }) => isError).length;
  const suite = `<testsuite name="apply-date" tests="${cases.length}" failures="${failed.length - errors}" errors="${errors}">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', suite, ...cases.map(caseXml), "</testsuite>", ""].join("\n");
}

/** Whether a path is safe to overwrite even though the inputs are not known: it holds an earlier report, or nothing. */
export function isReportOrNothing(path: string): boolean {
  try {
    return !statSync(path).isFile() || /^\s*(<|$)/.test(readFileSync(path, "utf8"));
  } catch {
    return true;
  }
}
