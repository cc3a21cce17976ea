import { printable } from "../../support/text";

interface JunitCase {
  name: string;
  file: string;
  line: number;
  /** Lines that say why it failed. None: it passed. */
  failure: string[];
}

const xml = (text: string): string =>
  printable(text)
    .replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, "?");

function caseXml({ name, file, line, failure }: JunitCase): string {
  const start = `  <testcase name="${xml(name)}" classname="${xml(file)}" file="${xml(file)}" line="${line}"`;
  if (failure.length === 0) return `${start}/>`;
  return `${start}>\n    <failure message="${xml(failure[0] ?? "")}">${failure.map(xml).join("\n")}</failure>\n  </testcase>`;
}

export function junitXml(cases: JunitCase[]): string {
  const failures = cases.filter(({ failure }) => failure.length > 0).length;
  const suite = `<testsuite name="apply-date" tests="${cases.length}" failures="${failures}">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', suite, ...cases.map(caseXml), "</testsuite>", ""].join("\n");
}
