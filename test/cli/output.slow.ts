import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createRunner } from "../../src";
import { progressLine } from "../../src/cli/terminal";
import { createRowSplitter } from "../../src/files/records/csv-rows";
import { caseload, ndjsonLine } from "../support/caseload";
import { CLI, cli, exec, parseLines, scratch } from "../support/cli";
import { csv } from "../support/reading";
import { collect, RAISE } from "../support/records";
import { described } from "../support/rules";

const run = (args, records) => cli(`run ${args}`.trim(), { input: records.map(ndjsonLine).join("") });

function csvObjects(text) {
  const [header, ...rows] = createRowSplitter(",")(text.slice(1).split("\r\n")).map(({ cells }) => cells);
  return rows.map((cells) => Object.fromEntries(cells.map((cell, column) => [header[column], cell])));
}

test("NDJSON, JSON and CSV hold what the library gives", async () => {
  const records = [...caseload(3000)].map((record, index) => ({
    ...record,
    benefitMonth: index % 2 ? record.periodStart : null,
  }));
  const results = await collect((await createRunner()).determineAll(records));
  expect(run("", records)).toMatchObject({ status: 1, stdout: results.map(ndjsonLine).join("") });
  expect(JSON.parse(run("--format json", records).stdout)).toEqual(results);

  const cellOf = (value) =>
    Array.isArray(value)
      ? value.map((each) => each.message ?? each).join(";")
      : String(value ?? "").replace("9999-12-31", "");
  const columns = [...Object.keys(results[0]), "line", "errors"];
  const rows = csvObjects(run("--format csv", records).stdout);
  expect(Object.keys(rows[0])).toEqual(columns);
  expect(rows).toEqual(
    results.map((result) => Object.fromEntries(columns.map((name) => [name, cellOf(result[name])]))),
  );
});

test("a table shows high date as a blank, and an error with its line", () => {
  expect(
    run("--format table", [
      { ...RAISE, verifiedDate: null },
      { ...RAISE, newAmount: null },
    ]).stdout.split("\n"),
  ).toEqual([
    "id    program  status   applyDate  applyReason            line  errors",
    "0042  CF       pending             Mid Period - Negative",
    "0042           error                                      2     newAmount is missing.",
    "",
  ]);
});

test("the format follows -o's extension", () => {
  const cwd = scratch({ "in.json": RAISE });
  const firstOf = (name) => cli(`run in.json -o ${name}`, { cwd }) && readFileSync(join(cwd, name), "utf8").slice(0, 3);
  expect(["a.csv", "a.json", "a.ndjson", "a.txt"].map(firstOf)).toEqual(["\ufeffid", "[\n{", '{"i', "id "]);
  expect(cli("run in.json -o a.xls", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Write an .xlsx or a .csv"),
  });
});

test("a cell that would run as a formula stays text, and accents survive", () => {
  const ids = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =A1", "\t=A1", "Peña;=A1", "-5"];
  const rows = csvObjects(
    run(
      "--format csv --keep note",
      ids.map((id) => ({ ...RAISE, id, note: id })),
    ).stdout,
  );
  const expected = [...ids.slice(0, 6).map((id) => `'${id}`), "Peña;=A1", "-5"];
  expect([rows.map(({ id }) => id), rows.map(({ note }) => note)]).toEqual([expected, expected]);
});

test.each(["run --format table", "run --format csv", "run --format json", "explain"])(
  "%s lets no control character through",
  (args) => {
    const bad = "\x1b[2J\x9b\x07\u202e";
    const records = [
      { ...RAISE, id: bad, [bad]: 1 },
      { ...RAISE, program: `Z${bad}` },
    ];
    const { stdout, stderr } = cli(args, { input: records.map(ndjsonLine).join("") });
    expect(stdout).toContain("\\u001b[2J");
    expect((stdout + stderr).replace(/\r?\n/g, "")).not.toMatch(/[\p{Cc}\u202e]/u);
  },
);

test("--keep copies a user's columns, into errors too, and never over a result's own", () => {
  const records = [
    { ...RAISE, county: "Kern" },
    { ...RAISE, county: "Inyo", program: null },
  ];
  expect(parseLines(run("--keep county,beginDate", records).stdout)).toMatchObject([
    { county: "Kern", beginDate: "2020-03-01", status: "applied" },
    { county: "Inyo", status: "error" },
  ]);
  expect(run("--keep status", records)).toMatchObject({ status: 2, stdout: "" });
});

test.each([
  ["ndjson", parseLines],
  ["csv", csvObjects],
])("an Apply Date and Reason from %s are accepted as prior ones", (format, parse) => {
  const records = [RAISE, { ...RAISE, verifiedDate: null }, { ...RAISE, newAmount: 1200 }];
  const first = parse(run(`--format ${format}`, records).stdout);
  const again = first.map(({ applyDate, applyReason }) => ({
    ...RAISE,
    priorApplyDate: applyDate,
    priorApplyReason: applyReason,
  }));
  expect(parseLines(run("--run-date 2/25/2020", again).stdout).map(({ applyDate }) => applyDate)).toEqual([
    "2020-03-01",
    "2020-04-01",
    "2020-04-01",
  ]);
});

test("explain picks a record by its id", () => {
  const input = [RAISE, { ...RAISE, id: "7", runDate: "2020-02-25" }].map(ndjsonLine).join("");
  expect(cli("explain --id 7", { input }).stdout.match(/^\S.*/gm)).toEqual([
    "7: Applied. Apply Date: April 1, 2020. Apply Reason: Mid Period - Negative.",
  ]);
  expect(JSON.parse(cli("explain --id 7 --format json", { input }).stdout)).toMatchObject([
    { rule: { name: "cf-anticipated-late" } },
  ]);
  expect(cli("explain --id 7 --keep beginDate", { input }).stdout).toMatch(/\n {2}beginDate: 2020-03-01\n$/);
  expect(cli("explain --id 42", { input })).toMatchObject({
    status: 2,
    stderr: 'No record has the id or caseId "42".\n',
  });
});

test.each(["run", "explain", "sweep", "check", "test", "diff", "compare", "init", "workbench"])(
  "the help has an example of %s",
  (name) => {
    for (const args of ["--help", `${name} --help`])
      expect(cli(args)).toMatchObject({ status: 0, stdout: expect.stringContaining(`\n  apply-date ${name} `) });
  },
);

test.each([
  "rnu",
  "run --fromat csv",
  "run --format xml",
  "run nowhere.csv",
  "run .",
  "run --run-date 2020-02-30",
  "sweep",
])("%s is exit 2", (args) => {
  expect(cli(args, { input: ndjsonLine(RAISE) })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/\w/),
  });
});

test("the progress bar shows the rate and the time left", () => {
  expect(progressLine(500_000, 4, 0.25)).toBe(
    "[######------------------] 25%  500,000 records, 125,000 a second, 12 s left",
  );
  expect(progressLine(500_000, 4, undefined)).toBe("500,000 records, 125,000 a second");
});

// util-linux's `script` lends the command a terminal.
const onLinux = exec("script", ["--version"]).status === 0 ? test : test.skip;
onLinux("a terminal gets a table, and a progress line while it waits", () => {
  const cwd = scratch({ "one.ndjson": ndjsonLine(RAISE) });
  const command = `(cat one.ndjson; sleep 4; cat one.ndjson) | "${process.execPath}" "${CLI}" run`;
  const { stdout } = exec("script", ["-qec", command, "/dev/null"], { cwd });
  expect(stdout).toMatch(/\r2 records, \d+ a second/);
  expect(stdout).toMatch(/id +program +status/);
});

test("ids and kept values are copied digit for digit", () => {
  const input =
    `${ndjsonLine(RAISE).replace('"0042"', '9007199254740993,"key":9007199254740995,"rate":1.10,"more":{"a": [1e400]}')}`.repeat(
      2,
    );
  const printed = (format) => cli(`run --keep key,rate,more --format ${format}`, { input }).stdout;
  expect(printed("ndjson")).toMatch(
    /^(\{"id":"9007199254740993",.*"key":9007199254740995,"rate":1\.10,"more":\{"a":\[1e400\]\}\}\n){2}$/,
  );
  expect(csvObjects(printed("csv"))[1]).toMatchObject({
    id: "9007199254740993",
    key: "9007199254740995",
    rate: "1.10",
  });
});

test("--column reads a user's own headings, and refuses what would be read wrongly", () => {
  const own = ndjsonLine(RAISE).replace("newAmount", "Pay__c").replace("verifiedDate", "Proof");
  const columns = "--column newAmount=Pay__c --column verifiedDate=proof";
  for (const input of [own, csv().replace("newAmount", "Pay__c").replace("verifiedDate", "Proof")]) {
    expect(JSON.parse(cli(`run ${columns}`, { input }).stdout).applyDate).toBe("2020-03-01");
    expect(cli(`run ${columns} --column irt=Limit`, { input })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"Limit" to read irt from'),
    });
  }
  expect(cli("run --column newAmont=Pay", { input: own })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "newAmount"?'),
  });
});

test("a second --rules wins, with a warning that says how to combine them", () => {
  expect(run("--rules calfresh-2026 --rules before-ca-207497", [RAISE])).toMatchObject({
    stdout: expect.stringContaining('"applyDate":"2020-04-01"'),
    stderr: expect.stringMatching(/^Warning: .*the last wins.*"extends"/),
  });
});

test("further result fields follow ruleSet in every format", () => {
  const cwd = scratch({
    "v.json": {
      extends: "default",
      results: { fall: described({ type: "money" }) },
      facts: { fall: described({ difference: ["amountBefore", "newAmount"] }) },
    },
  });
  const printed = (format) => cli(`run --rules v.json --format ${format}`, { cwd, input: ndjsonLine(RAISE) }).stdout;
  expect(printed("ndjson")).toMatch(/"ruleSet":"\w+","fall":-300\}\n$/);
  expect(printed("csv")).toMatch(/,ruleSet,fall,line,errors\r\n.*,-300,,\r\n$/);
  expect(printed("table")).toMatch(/ fall\n.* -300\n$/);
});

test("plain-csv gives a loader each value exactly", () => {
  const records = [
    { ...RAISE, id: "=1+1", caseId: 'a "b",\r\nc', verifiedDate: null },
    { ...RAISE, id: "-7" },
  ];
  const { stdout } = cli("run in.json --format plain-csv", { cwd: scratch({ "in.json": records }) });
  expect(stdout).toMatch(
    /^id,caseId,program,.*\n=1\+1,"a ""b"",\r\nc",CF,2020-02-10,,pending,9999-12-31,.*\n-7,,CF,.*\n$/,
  );
});

test.each([
  "run in.json -o in.json/",
  "run in.json -o in.json/.",
  "run in.json --summary in.json//",
  "run in.json --rules v.json -o v.json/",
  "diff default v.json in.json --as-variant v.json/",
  "test v.json --junit v.json/",
  "workbench --rules v.json -o v.json/",
])("%s is refused, and the input stays", (args) => {
  const files = { "in.json": JSON.stringify(RAISE), "v.json": '{"extends": "default"}' };
  const cwd = scratch(files);
  expect(cli(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("would be lost") });
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
});

test.each(["test --junit --mutate", "run -o --summary", "run --summary -o"])("%s lacks a value", (args) => {
  const cwd = scratch();
  expect(cli(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("lacks its value") });
  expect(readdirSync(cwd)).toEqual([]);
});
