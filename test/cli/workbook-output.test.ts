import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { workbookWriter } from "../../src/files/output/workbook";
import { readWorkbook } from "../../src/files/workbook/parts";
import { rowsOf } from "../../src/files/workbook/sheet";
import { NO_SHEET_SETTINGS } from "../../src/files/workbook/sheet-settings";
import { readZip } from "../../src/files/workbook/zip";
import { caseload, ndjsonLine } from "../support/caseload";
import { cli, parseLines, scratch } from "../support/cli";
import { collect, RAISE } from "../support/records";

async function written(args, records) {
  const cwd = scratch({ "in.ndjson": records.map(ndjsonLine).join("") });
  cli(`${args} -o out.xlsx`, { cwd });
  const bytes = new Uint8Array(readFileSync(join(cwd, "out.xlsx")));
  const book = await readWorkbook(readZip(bytes));
  const [header, ...rows] = (await collect(rowsOf(book.sheets[0].xml, book, NO_SHEET_SETTINGS)))
    .flat()
    .map(({ cells }) => cells);
  const xml = strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]);
  return {
    bytes: Buffer.from(bytes),
    xml,
    rows: rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column] ?? null]))),
  };
}

test("dates are date cells, ids and formulas are text, and the header is frozen, with filters", async () => {
  const note = '=HYPERLINK("x") <b> _x0041_ \u{20BB7}\n\x07';
  const { xml, rows } = await written("run in.ndjson --keep note", [
    { ...RAISE, id: "007", note },
    { ...RAISE, id: 12, verifiedDate: null },
  ]);
  expect(rows).toMatchObject([
    {
      id: "007",
      applyDate: "2020-03-01",
      changeType: 2,
      overissuanceAllowed: false,
      note: note.replace("\x07", "\\u0007"),
    },
    { id: "12", status: "pending", applyDate: null },
  ]);
  // March 1, 2020 is day 43,891 of a spreadsheet's calendar.
  expect(xml).toMatch(/state="frozen".*<c r="G2" s="2"><v>43891<\/v>.*<autoFilter ref="A1:U3"\/>/s);
  expect(xml).not.toMatch(/<f[ >]/);
});

test("each part's two zip headers agree, and the sheet comes last", async () => {
  const { bytes } = await written("run in.ndjson", [RAISE]);
  const names = [];
  // The offsets are those of PKWARE's APPNOTE, sections 4.3.7 and 4.3.12.
  for (let entry = bytes.readUInt32LE(bytes.length - 6); bytes.readUInt32LE(entry) === 0x02014b50; ) {
    const local = bytes.readUInt32LE(entry + 42);
    expect(bytes.subarray(local + 4, local + 14)).toEqual(bytes.subarray(entry + 6, entry + 16));
    const next = entry + 46 + bytes.readUInt16LE(entry + 28);
    names.push(bytes.toString("utf8", entry + 46, next));
    entry = next;
  }
  expect(names.slice(-3)).toEqual(["xl/workbook.xml", "xl/styles.xml", "xl/worksheets/sheet1.xml"]);
});

test("a kept note keeps its line breaks, in a workbook and in CSV", async () => {
  const record = { ...RAISE, note: "one\r\ntwo" };
  expect((await written("run in.ndjson --keep note", [record])).rows).toMatchObject([{ note: "one\r\ntwo" }]);
  expect(cli("run --keep note --format csv", { input: ndjsonLine(record) }).stdout).toContain('"one\r\ntwo"');
});

test("a cell is measured after its control characters are spelt out", () => {
  const { item } = workbookWriter([{ name: "note", cell: (value) => value }]);
  expect(item("<".repeat(32_767))).toContain("&#60;");
  expect(() => item(`${"x".repeat(32_766)}\x07`)).toThrow("32,767 characters");
});

test("a long one holds what NDJSON does", async () => {
  const records = [...caseload(3000)];
  const pick = ({ id, status, rule = null, noticeDeadline = null }) => ({ id, status, rule, noticeDeadline });
  const results = parseLines(cli("run", { input: records.map(ndjsonLine).join("") }).stdout);
  expect((await written("run in.ndjson", records)).rows.map(pick)).toEqual(results.map(pick));
});

test.each([
  ["sweep in.ndjson --run-date 2020-02-10", { benefitMonth: "2020-03-01" }],
  ["diff before-ca-207497 default in.ndjson", { oldApplyDate: "2020-04-01", newApplyDate: "2020-03-01" }],
  ["compare in.ndjson", { expectedApplyDate: "2020-04-01", applyDate: "2020-03-01", rule: "cf-anticipated-in-time" }],
])("%s writes one too", async (args, cells) => {
  expect((await written(args, [{ ...RAISE, expectedApplyDate: "2020-04-01" }])).rows).toMatchObject([
    { id: "0042", ...cells },
  ]);
});

test("what a sheet cannot hold is refused, and leaves no file", () => {
  const { item } = workbookWriter([{ name: "n", cell: (value) => value }], 3);
  expect([1, 2].map(item)).toHaveLength(2);
  expect(() => item(3)).toThrow("A sheet holds 2 rows under its header");
  const cwd = scratch();
  const ran = cli("run --keep note -o out.xlsx", { cwd, input: ndjsonLine({ ...RAISE, note: "x".repeat(40_000) }) });
  expect([ran.status, ran.stderr, existsSync(join(cwd, "out.xlsx"))]).toEqual([
    2,
    expect.stringContaining("32,767 characters"),
    false,
  ]);
});
