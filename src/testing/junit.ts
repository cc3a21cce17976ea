import { readFileSync } from "node:fs";
import { xmlText } from "../files/output/cells";
import { isOrdinaryFile, targetOf } from "../files/output/targets";
import { withUserErrors } from "../files/system-errors";

export interface JunitCase {
  name: string;
  file: string;
  line: number;
  /** What the report calls the rules that it ran on. */
  ruleSet: string;
  seconds: number;
  /** Lines that say why it did not pass. None: it passed. */
  failure: string[];
  /** It could not be run at all, which CI servers count apart from a wrong answer. */
  isError?: boolean;
}

function caseXml({ name, file, line, seconds, failure, isError }: JunitCase): string {
  // Jenkins takes what follows the last dot for the name of the class.
  const className = file.replace(/\.[^./\\]+$/, "");
  const start = `  <testcase name="${xmlText(name)}" classname="${xmlText(className)}" file="${xmlText(file)}" line="${line}" time="${seconds.toFixed(3)}"`;
  const [firstLine] = failure;
  if (firstLine === undefined) return `${start}/>`;
  const tag = isError ? "error" : "failure";
  return `${start}>\n    <${tag} message="${xmlText(firstLine)}">${failure.map(xmlText).join("\n")}</${tag}>\n  </testcase>`;
}

/** Some CI servers show only one of two cases with the same name. The last of them keeps its title as it is. */
function withDistinctNames(cases: JunitCase[]): JunitCase[] {
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  const renamed = cases.toReversed().map((each) => {
    const onRules = `${each.name} (on ${each.ruleSet})`;
    let name = taken.has(each.name) ? onRules : each.name;
    while (taken.has(name)) {
      repeats.set(onRules, (repeats.get(onRules) ?? 1) + 1);
      name = `${onRules} ${repeats.get(onRules)}`;
    }
    taken.add(name);
    return { ...each, name };
  });
  return renamed.toReversed();
}

export function junitXml(cases: JunitCase[]): string {
  const failed = cases.filter(({ failure }) => failure.length > 0);
  const errors = failed.filter(({ isError }) => isError).length;
  const seconds = cases.reduce((sum, each) => sum + each.seconds, 0);
  const suite = `<testsuite name="apply-date" tests="${cases.length}" failures="${failed.length - errors}" errors="${errors}" time="${seconds.toFixed(3)}">`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    suite,
    ...withDistinctNames(cases).map(caseXml),
    "</testsuite>",
    "",
  ].join("\n");
}

/**
 * Whether a path is safe to overwrite even though the inputs are not known: it holds an earlier report, or nothing.
 * A file that cannot be read may be anything, so that is an error.
 */
export function isReportOrNothing(path: string): boolean {
  return withUserErrors("output", path, () => {
    const target = targetOf(path);
    return typeof target === "number" || !isOrdinaryFile(target) || /^\s*(<|$)/.test(readFileSync(target, "utf8"));
  });
}
