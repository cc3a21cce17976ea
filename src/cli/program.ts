/** The commands, their options and their help. A command's own code is loaded only when it runs. */

import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import { SCHEMA_KINDS } from "../files/contract";
import { FORMATS } from "../files/output/formats";
import { INPUT_FORMATS } from "../files/records/read";
import { printable, quote } from "../support/text";
import { warn } from "./terminal";

const FILE = "JSON, NDJSON, CSV or .xlsx; none, or -, is standard input";
const RULE_SET = "a rules folder, a variant file, default, or a shipped variant's name";

function rulesOption(about: string): Option {
  let earlier: string | undefined;
  return new Option("--rules <set>", about).argParser((name) => {
    if (earlier !== undefined && earlier !== name) {
      const how = `To combine them, make one a variant whose "extends" names the other.`;
      warn(`--rules is given twice, and the last wins: ${quote(name)}, not ${quote(earlier)}. ${how}`);
    }
    earlier = name;
    return name;
  });
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, above 0.");
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number, 0 or more.");
}

const append = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const OPTIONS = {
  rules: () => rulesOption(RULE_SET).default("default"),
  nearbyRules: () => rulesOption(`${RULE_SET}; default: rules/ beside fixtures/, else default`),
  quick: () => new Option("--quick", "search only, with no proof"),
  timeLimit: () => new Option("--time-limit <seconds>", "for the whole proof").argParser(seconds).default(120),
  column: () =>
    new Option("--column <field=heading>", "read a field from a column of another name; may be repeated").argParser(
      append,
    ),
  runDate: () => new Option("--run-date <date>", "the date of the EDBC run, or today (in California)"),
  benefitMonth: () => new Option("--benefit-month <month>", "the month being processed"),
  history: () => new Option("--history", "decide each source's changes in sequence; needs caseId and sourceId"),
  format: () =>
    new Option("--format <format>", "default: by -o's extension, else a table on a terminal").choices(FORMATS),
  output: () => new Option("-o, --output <file>", "write here, all or nothing"),
  summary: () => new Option("--summary <file>", "write the summary as JSON"),
  maxErrors: () =>
    new Option("--max-errors <count>", "exit 0 if no more records than this are errors")
      .argParser(wholeNumber)
      .default(0),
  keep: () =>
    new Option("--keep <columns>", "copy your own columns into the results: county,worker").argParser(
      (list, earlier: string[] = []) => [
        ...earlier,
        ...list
          .split(",")
          .map((name) => name.trim())
          .filter(Boolean),
      ],
    ),
  inputFormat: () => new Option("--input-format <format>", "default: by the content").choices(INPUT_FORMATS),
  dateOrder: () =>
    new Option("--date-order <order>", "how to read 3/1/2020; default: month first").choices(["mdy", "dmy"]),
  sheet: () =>
    new Option(
      "--sheet <name>",
      "default: the first sheet with a record's columns; for test and compare, each sheet of cases",
    ).argParser(append),
};
const READING = ["inputFormat", "dateOrder", "sheet", "column"] as const;
const PROVING = ["quick", "timeLimit"] as const;
const WRITING = ["format", "output", "summary", "keep"] as const;

/** Commander would take the next option for the value, and so write a file called --mutate. */
function refuseOptionsAsValues(command: Command): void {
  const isOption = (text: string): boolean =>
    /^--[a-z]/.test(text) || command.options.some(({ short }) => short === text);
  for (const option of command.options.filter(({ required }) => required)) {
    command.on(`option:${option.name()}`, (value: string) => {
      if (isOption(value)) command.error(`error: option '${option.flags}' lacks its value: ${value} is another option`);
    });
  }
}

/** `done` is given the exit code. */
export function createProgram(done: (code: number) => void): Command {
  const program = new Command("apply-date")
    .description("Decides the Apply Date and Apply Reason of each income change, from JSON rules.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/[^\n]+/g, printable)) })
    .showHelpAfterError("Add --help for the options and an example.");
  const examples: string[] = [];

  function command(name: string, about: string, example: string, options: readonly (keyof typeof OPTIONS)[]): Command {
    const line = `  apply-date ${name} ${example}`;
    examples.push(line);
    const added = program.command(name).description(about).addHelpText("after", `\nExample:\n${line}`);
    return options.reduce((each, option) => each.addOption(OPTIONS[option]()), added);
  }

  command("run", "Decide each record.", "changes.csv --run-date 2027-02-10 -o results.csv", [
    "rules",
    "runDate",
    "benefitMonth",
    "history",
    "maxErrors",
    ...WRITING,
    ...READING,
  ])
    .argument("[file]", FILE)
    .option("--no-cache", "ask json-rules-engine about every record; the same results, slowly")
    .action(async (file, options) => done(await (await import("./commands/run")).run(file, options)));

  command("explain", "Say why, in sentences.", "changes.csv --id 0042", [
    "rules",
    "runDate",
    "benefitMonth",
    "history",
    "format",
    "output",
    "keep",
    ...READING,
  ])
    .argument("[file]", FILE)
    .option("--id <id>", "only the records with this id or caseId")
    .action(async (file, options) => done(await (await import("./commands/explain")).explain(file, options)));

  command(
    "sweep",
    "Decide the records that begin in the come-up month.",
    "caseload.ndjson --run-date 2027-02-10 -o march.ndjson",
    ["rules", "maxErrors", ...WRITING, ...READING],
  )
    .argument("[file]", FILE)
    .addOption(OPTIONS.runDate().makeOptionMandatory())
    .action(async (file, options) => done(await (await import("./commands/sweep")).sweep(file, options)));

  command(
    "compare",
    "List the records that differ from the file's own answers.",
    "parallel-run.xlsx -o differences.xlsx",
    ["rules", "runDate", "benefitMonth", "history", ...WRITING, ...READING],
  )
    .argument("[file]", `with columns such as expectedApplyDate: ${FILE}`)
    .action(async (file, options) => done(await (await import("./commands/compare")).compare(file, options)));

  command("schema", "Print a JSON Schema of a record, a result or a summary.", "result --history", [
    "rules",
    "history",
    "output",
  ])
    .addArgument(new Argument("<kind>", "what to describe").choices(SCHEMA_KINDS))
    .action(async (kind, options) => done(await (await import("./commands/schema")).schema(kind, options)));

  command("init", "Copy the rules and fixtures to a folder of your own.", "my-policy", [])
    .argument("<folder>", "where to put rules/ and fixtures/")
    .option("--schemas", "in a folder that init wrote, only bring an editor's completion up to date")
    .action(async (folder, options) => done(await (await import("./commands/init")).init(folder, options)));

  command("check", "Find faults in the rules, and prove their guarantees.", "my-policy --run-date today", [
    "nearbyRules",
    "runDate",
    ...PROVING,
  ])
    .argument("[set]", "the same as --rules")
    .option("--require-proof", "exit 1 unless every question is proved, for a release gate")
    .action(async (set, options) => done(await (await import("./commands/check")).check(set, options)));

  command("test", "Run fixtures.", "my-policy --mutate", [
    "nearbyRules",
    "runDate",
    "dateOrder",
    "sheet",
    "column",
    ...PROVING,
  ])
    .argument(
      "[fixtures]",
      "a fixture folder, a JSON, CSV or .xlsx file, a variant, or a folder from init; default: those beside the rules",
    )
    .option("--mutate", "list the slips in the rules that no fixture would notice")
    .option("--junit <file>", "write the results as JUnit XML")
    .action(async (path, options) => done(await (await import("./commands/test")).test(path, options)));

  command("diff", "List the records that two rule sets decide differently.", "default my-policy caseload.csv", [
    "runDate",
    "benefitMonth",
    "history",
    "output",
    "summary",
    "keep",
    ...READING,
    ...PROVING,
  ])
    .addOption(
      new Option("--format <format>", "default: by -o's extension; html is a memo to sign").choices([
        ...FORMATS,
        "html",
      ]),
    )
    .option("--as-variant <file>", "also write the changes as the shortest variant that extends <old>")
    .argument("<old>", RULE_SET)
    .argument("<new>", "the same")
    .argument("[file]", "a caseload, or - for standard input; with none, examples and a proof")
    .action(async (old, now, file, options) =>
      done(await (await import("./commands/diff")).diff(old, now, file, options)),
    );

  command("freeze", "Write a whole rule set as one file, which no upgrade changes.", "county.json -o frozen.json", [])
    .argument("<set>", RULE_SET)
    .requiredOption("-o, --output <file>", "the file to write; in a folder, it is named for the hash")
    .action(async (set, options) => done(await (await import("./commands/freeze")).freeze(set, options)));

  command("workbench", "Write the analyst's page: one file that opens in a browser.", "-o page.html", ["nearbyRules"])
    .requiredOption("-o, --output <file>", "the page to write")
    .option("--fixtures <path>", "default: those beside the rules")
    .action(async (options) => done(await (await import("./commands/workbench")).workbench(options)));

  for (const each of program.commands) refuseOptionsAsValues(each);

  const exits =
    "Exit 0: all well. 1: some records were errors or differ, or a fault was found. 2: the job could not be done.";
  return program.addHelpText("after", `\nExamples:\n${examples.join("\n")}\n\n${exits}`);
}
