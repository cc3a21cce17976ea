import { csv, HEADER, ROW, read } from "../support/reading";
import { RAISE } from "../support/records";

const two = [{ id: "Peña – 1" }, { id: "2" }];
const TWO = two.map((change) => ({ ...RAISE, ...change }));
const text = csv(two);
const [header, row] = [HEADER.join(), ROW.join()];

test.each([
  ["UTF-8 with a mark", `\ufeff${text}`],
  ["UTF-16 LE", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["UTF-16 with no mark", Buffer.from(text, "utf16le")],
  ["Windows-1252", Buffer.from(text.replace("–", "\x96"), "latin1")],
  ["CRLF and Ctrl-Z", `${text.replaceAll("\n", "\r\n")}\x1a`],
  ["CR", text.replaceAll("\n", "\r")],
  ["no last line end", text.trimEnd()],
  ...[";", "\t", "|"].map((delimiter) => [`the delimiter ${JSON.stringify(delimiter)}`, csv(two, delimiter)]),
  ["a sep= line", `sep=~\n${csv(two, "~")}`],
  ["title rows", `Income changes; "draft\nProgram,CF,Run date,today\n\n${text}`],
  ["blank rows and columns", text.replace(/^(.+)$/gm, ",$1,,\n,,,\n")],
  ["a delimiter after the header only", text.replace("\n", ",\n")],
  ["every cell quoted", text.replace(/[^,\n]+/g, '"$&"')],
  ["padding and an underline", text.replaceAll(",", "  , ").replace("\n", `\n${HEADER.map(() => "-----").join()}\n`)],
  [
    "headings in other styles",
    text
      .replace("reportDate", "Reported Date")
      .replace("verifiedDate", '"Verification\nReceived Date"')
      .replace("beginDate", "INCOME_BEGIN_DATE")
      .replace("overIrt", " over irt"),
  ],
])("%s reads as the clean file does", async (_, content) => {
  expect(await read(content)).toMatchObject({ records: TWO, errors: [] });
});

test("characters and line ends that straddle the file's chunks", async () => {
  const ids = Array.from({ length: 4000 }, (_, index) => `${"€".repeat(index % 40)}😀${index}`);
  const content = csv(ids.map((id) => ({ id }))).replaceAll("\n", "\r\n");
  for (const bytes of [content, Buffer.from(`\ufeff${content}`, "utf16le")]) {
    const { records, lines, warnings } = await read(bytes);
    expect([records.map(({ id }) => id), lines.at(-1), warnings]).toEqual([ids, 4001, []]);
  }
});

test("a quoted line break stays in its cell, and later lines keep their numbers", async () => {
  const content = `${header},Case Number,note\n${row},9,"a ""b"",\n\nc"\n${row},9,5" pipe\n`;
  expect(await read(content, { keep: ["Note"] })).toMatchObject({
    lines: [2, 5],
    kept: [['a "b",\n\nc'], ['5" pipe']],
    records: [{ caseId: "9" }, {}],
  });
});

test.each([
  ["too many cells", row.replace("1200", "1,200"), /^3 record: This row has 12 cells, and should have 11/],
  ["too few cells", row.replace("1200,", ""), /^3 record: This row has 10 cells/],
  ["an unclosed quote", row.replace("CF", '"CF'), /^3 record: A quote .* never closed/],
  ["text after a quote", row.replace("CF", '"C"F'), /^3 record: A cell has text after/],
  ["a huge line", "x".repeat(1_100_000), /^3 record: This line has over 1,000,000/],
])("%s is that row's error, and the later rows are read", async (_, broken, message) => {
  const { lines, errors } = await read([header, row, broken, row, row.replace("CF", '"CF"')].join("\n"));
  expect({ lines, errors }).toEqual({ lines: [2, 3, 4, 5], errors: [expect.stringMatching(message)] });
});

test("unquoted thousands are errors, even when every row has them and ends in a blank", async () => {
  const content = csv([{ irt: "" }, { irt: "" }]).replaceAll("1500", "1,500");
  expect((await read(content)).errors).toEqual(
    Array(2).fill(expect.stringContaining("has 13 cells, and should have 12")),
  );
});

test("a repeated header is passed over, and a short row's open quote swallows nothing", async () => {
  const { lines, errors } = await read(`${header}\n7,"CF\n${row}"\n${header}\n${row}\n`);
  expect([lines, [...new Set(errors.map((error) => error[0]))]]).toEqual([
    [2, 3, 5],
    ["2", "3"],
  ]);
});

test("a huge first row is not taken for an underline", async () => {
  expect((await read([header, "x".repeat(1_100_000), row].join("\n"))).lines).toEqual([2, 3]);
});

test("two stray quotes do not swallow the rows between them", async () => {
  const { lines, errors } = await read(`${header},note\n${row},"see\n${row},x\n${row},below"\n`);
  expect({ lines, errors }).toEqual({ lines: [2, 3, 4], errors: [expect.stringMatching(/^2 record: A quote/)] });
});

test.each([
  ["a missing column", text.replace("newAmount", "total"), /:1: There is no column for newAmount/],
  ["no Change Reason", text.replace("changeReason", "why"), /no column for changeReason/],
  ["no run date", text.replace("runDate", "when"), /--run-date can stand in/],
  [
    "two columns for a field",
    text.replace("id", "Reported Date"),
    /"Reported Date" \(column 1\) and "reportDate" \(column 4\) both hold/,
  ],
  ["a near miss", text.replace("verifiedDate", "Verfied Date"), /"Verfied Date" looks like verifiedDate/],
  [
    "day-first dates",
    csv([{ beginDate: "1/3/2020" }, { runDate: "25/02/2020" }]),
    /:3: runDate "25\/02\/2020" .* --date-order dmy/,
  ],
  [
    "a second header in another order",
    text + text.replace("reportDate,verifiedDate", "verifiedDate,reportDate"),
    /:4: A second header/,
  ],
  ["no header", `${row}\n`, /has no header/],
  ["nothing", "", /is empty\.$/],
  ["only a mark and blank lines", "\ufeff\r\n \r\n", /is empty\.$/],
  ["an old .xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), /is an old \.xls/],
  ["a PDF", "%PDF-1.7\n", /is a PDF/],
  ["HTML", "<html><table></table></html>", /is HTML/],
])("a file with %s is refused", (_, content, message) => expect(read(content)).rejects.toThrow(message));

test("a day-first date after row 100 is that record's error", async () => {
  const { errors } = await read(csv([...Array(100).fill({}), { runDate: "25/02/2020" }]));
  expect(errors).toEqual([expect.stringMatching(/^102 runDate: .*only be day first/)]);
});

test("a Medi-Cal file needs no Change Reason, and an option stands in for the run date", async () => {
  const content = csv([{ program: "Medi-Cal" }])
    .replace("changeReason", "why")
    .replace("runDate", "when");
  expect((await read(content, { supplied: ["runDate"] })).records).toHaveLength(1);
});

test("absent and unknown columns each get one warning", async () => {
  expect((await read(text.replace("verifiedDate", "county").replace("previousAmount", "worker"))).warnings).toEqual([
    "There is no verifiedDate column, so every record counts as not verified.",
    expect.stringMatching(/no previousAmount column, so every record counts as a new source/),
    expect.stringMatching(/^Ignored columns: "county" and "worker"\./),
  ]);
});

test("a quoted note may hold line breaks and more commas than a row has", async () => {
  const note = `Pay stubs:\n${"$1,200, ".repeat(12)}\n${"1/5/2020,".repeat(14)}`;
  expect(await read(`${header},note\n${row},"${note}"\n${row},\n`, { keep: ["note"] })).toMatchObject({
    kept: [[note], [null]],
    errors: [],
  });
});

test.each(["(2 rows affected)", "(2 row(s) affected)", "2 rows selected.", "(2 rows)", "(1 row),,,"])(
  "the footer %j is skipped",
  async (footer) => {
    expect(await read(`${text}\n${footer}\n`)).toMatchObject({ records: TWO, errors: [] });
  },
);

test.each(["#", "// ", "-- "])("a row behind %j is never decided", async (mark) => {
  expect((await read(`${header}\n${row}\n${mark}${row}\n`)).errors).toEqual([
    expect.stringMatching(/^3 record: This line is commented out/),
  ]);
});

test("rows that are all commented out are not decided, and an id that starts with # goes in quotes", async () => {
  expect((await read(csv([{ id: "#1" }, { id: "# 2" }]))).errors).toEqual([
    expect.stringMatching(/^2 record: This line is commented out.*first cell in quotes/),
    expect.stringMatching(/^3 record: This line is commented out/),
  ]);
  expect(await read(csv([{ id: '"#1"' }]))).toMatchObject({ records: [{ id: "#1" }], errors: [] });
});

test.each(["oldAmount", "Prior Amt", "income.previousAmount"])(
  "the column %s is refused while previousAmount is missing, unless it is kept",
  async (heading) => {
    const content = text.replace("previousAmount", heading);
    await expect(read(content)).rejects.toThrow(`"${heading}" looks like previousAmount`);
    expect(await read(content, { keep: [heading] })).toMatchObject({ kept: [["1200"], ["1200"]], errors: [] });
  },
);
