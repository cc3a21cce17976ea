import { randomBytes } from "node:crypto";
import { unzipSync, zipSync } from "fflate";
import { HEADER, ROW, read } from "../support/reading";
import { RAISE } from "../support/records";
import { workbook } from "../support/workbook";

const rowWith = (change) => Object.values({ ...RAISE, ...change });
const REAL_CELLS = rowWith({
  id: { xml: ' s="3"><v>42</v>' },
  program: { xml: ' t="inlineStr"><is><r><t>Cal</t></r><r><t>Fresh</t></r></is>' },
  changeReason: { xml: ' t="str"><f>A1</f><v>Participant Provided - Written</v>' },
  reportDate: { date: "2020-02-10", time: 0.999 },
  verifiedDate: { date: "2020-02-09", time: 0.9999999999 },
  beginDate: { date: "2020-03-01" },
  runDate: { xml: ' t="d"><v>2020-02-10T00:00:00Z</v>' },
  periodStart: { date: "2020-01-01", style: 2 },
  newAmount: { xml: ' s="4"><f>I2*1.25</f><v>1500</v>' },
});

test.each([false, true])("real dates and saved formulas, with date1904 %s", async (date1904) => {
  const { records, lines } = await read(workbook({ Data: [["Changes"], [], HEADER, REAL_CELLS] }, { date1904 }));
  expect([records, lines]).toEqual([[{ ...RAISE, periodStart: "2020-01-01" }], [4]]);
});

test("high date in a date cell", async () => {
  const { records } = await read(workbook({ Data: [HEADER, rowWith({ verifiedDate: { date: "9999-12-31" } })] }));
  expect(records[0].verifiedDate).toBe("9999-12-31");
});

test.each([
  [{ xml: ' t="e"><f>VLOOKUP()</f><v>#N/A</v>' }, /spreadsheet's error/],
  [{ xml: "><f>D2</f>" }, /formula with no saved value/],
  [43871, /serial date/],
])("the cell %j is an error with its row, never a blank", async (verifiedDate, message) => {
  const { errors } = await read(workbook({ Data: [HEADER, ROW, rowWith({ verifiedDate })] }));
  expect(errors).toEqual([expect.stringMatching(new RegExp(`^3 verifiedDate: .*${message.source}`))]);
});

test("a cell merged downward holds for each of its rows", async () => {
  const blank = rowWith({ verifiedDate: null });
  const { records } = await read(
    workbook({ Data: [HEADER, ROW, blank, blank] }, { after: '<mergeCells><mergeCell ref="E2:E3"/></mergeCells>' }),
  );
  expect(records.map(({ verifiedDate }) => verifiedDate)).toEqual(["2020-02-10", "2020-02-10", undefined]);
});

test("the first visible sheet with our header is read, or the one named", async () => {
  const sheet = (id) => [HEADER, rowWith({ id })];
  const file = workbook(
    { Notes: [["Program", "Run date"]], Old: sheet("old"), March: sheet("march"), April: sheet("april") },
    { hidden: ["Old"] },
  );
  expect(await read(file)).toMatchObject({
    records: [{ id: "march" }],
    warnings: [expect.stringMatching(/not "April"/)],
  });
  expect(await read(file, { sheets: ["april"] })).toMatchObject({ records: [{ id: "april" }], warnings: [] });
  expect(await read(file, { sheets: ["March", "April"] })).toMatchObject({
    records: [{ id: "april" }],
    warnings: [expect.stringContaining("--sheet is given more than once")],
  });
  await expect(read(file, { sheets: ["Marh"] })).rejects.toThrow('Did you mean "March"?');
});

test("a long sheet is read whole", async () => {
  const ids = Array.from({ length: 3000 }, (_, index) => `é<${index}`);
  const { records } = await read(workbook({ Data: [HEADER, ...ids.map((id) => rowWith({ id }))] }));
  expect(records.map(({ id }) => id)).toEqual(ids);
});

test("what is not a usable workbook is named", async () => {
  const file = workbook({ Data: [HEADER, ROW] });
  const huge = Buffer.from(zipSync({ "xl/workbook.xml": new Uint8Array(randomBytes(2 ** 21)) }));
  // The unpacked size that the zip's directory declares for its first part.
  huge.writeUInt32LE(2 ** 30, huge.indexOf("PK\x01\x02") + 24);
  await expect(read(huge)).rejects.toThrow(/over 400 MB once unpacked/);
  await expect(read(file.subarray(0, 500))).rejects.toThrow(/damaged workbook/);
  await expect(read(workbook({ Data: [HEADER, ROW] }, { after: "<open" }))).rejects.toThrow(/damaged workbook/);
  await expect(read(zipSync({ "content.xml": new Uint8Array(1) }))).rejects.toThrow(/is a zip archive/);
  await expect(read(workbook({ Data: [["a", "b"]] }))).rejects.toThrow(/has no header/);
});

const one = (change, options) => workbook({ Data: [Object.keys({ ...RAISE, ...change }), rowWith(change)] }, options);
const SHEET = "xl/worksheets/sheet0.xml";
const replacing = (name, from, to) => ({ edit: (parts) => ({ ...parts, [name]: parts[name].replace(from, to) }) });

const calculated = (settings) => replacing("xl/workbook.xml", "</workbook>", `<calcPr ${settings}/></workbook>`);
const UNCALCULATED = calculated('fullCalcOnLoad="1"');
const FILLER = { xml: "><f>I2+300</f><v>0</v>" };

describe("formulas", () => {
  test.each([
    [UNCALCULATED, "workbook that is marked to be recalculated"],
    [calculated('calcMode="manual" calcOnSave="0"'), "workbook that is set to manual calculation"],
    [calculated('calcCompleted="0"'), "workbook that was saved before"],
    [{ after: '<sheetCalcPr fullCalcOnLoad="1"/>' }, "sheet that is marked to be recalculated"],
  ])("a saved value that may be a filler is an error (%#)", async (options, why) => {
    expect((await read(one({ newAmount: FILLER }, options))).errors).toEqual([
      expect.stringMatching(`^2 newAmount: newAmount is a formula in a ${why}.*Force a full recalculation`),
    ]);
  });

  test("manual calculation that ran on saving is trusted", async () => {
    const file = one({ newAmount: { xml: "><f>I2+300</f><v>1500</v>" } }, calculated('calcMode="manual"'));
    expect(await read(file)).toMatchObject({ records: [RAISE], errors: [] });
  });

  test("every cell of an array formula is a formula, even one that the file leaves out", async () => {
    const cells = [{ xml: '><f t="array" ref="I2:I4">X2:X4</f><v>0</v>' }, 0, null, 1200];
    const Data = [HEADER, ...cells.map((previousAmount) => rowWith({ previousAmount }))];
    const places = async (options) =>
      (await read(workbook({ Data }, options))).errors.map((error) => error.split(":")[0]);
    expect(await places(UNCALCULATED)).toEqual(["2 previousAmount", "3 previousAmount", "4 previousAmount"]);
    expect(await places({})).toEqual(["4 previousAmount"]);
  });

  test("an untrusted heading is refused by its cell", async () => {
    const header = HEADER.with(4, { xml: ' t="str"><f>X1</f><v>verifiedDate</v>' });
    await expect(read(workbook({ Data: [header, ROW] }, UNCALCULATED))).rejects.toThrow(
      "The heading in E1 is a formula",
    );
    expect((await read(workbook({ Data: [header, ROW] }))).records).toEqual([RAISE]);
  });

  test("an untrusted kept cell is blank, with one warning", async () => {
    const file = workbook(
      {
        Data: [
          [...HEADER, "link"],
          [...ROW, FILLER],
          [...ROW, FILLER],
        ],
      },
      UNCALCULATED,
    );
    expect(await read(file, { keep: ["link"] })).toMatchObject({
      kept: [[null], [null]],
      warnings: [expect.stringMatching(/^The kept cell L2 is left blank.*It is a formula/)],
    });
  });

  test.each([{}, UNCALCULATED])("one filled down an ignored column makes no records (%#)", async (options) => {
    const Data = [
      [...HEADER, "rise"],
      [...ROW, FILLER],
      [...ROW.map(() => null), FILLER],
    ];
    expect(await read(workbook({ Data }, options))).toMatchObject({ records: [RAISE], errors: [] });
  });
});

test.each([
  ["across two fields", "D2:E2", [{ verifiedDate: null }], 2],
  ["down, over another value", "E2:E3", [{}, { verifiedDate: "2020-02-11" }], 3],
])("a merge %s is an error that names it", async (_, range, changes, line) => {
  const file = workbook({ Data: [HEADER, ...changes.map(rowWith)] }, { after: `<mergeCell ref="${range}"/>` });
  expect((await read(file)).errors).toEqual([expect.stringMatching(`^${line} verifiedDate: .*merged cells ${range}`)]);
});

/** Gives style 3 this number format. */
const formattedAs = (code) => replacing("xl/styles.xml", '"0000"', `'${code}'`);

test.each([
  ['"B"000000', "B012345"],
  [String.raw`\B0`, "B12345"],
  ["00-00", "123-45"],
  ["#,##0", 12345],
  ["General", 12345],
])("under the format %s, an id is %s, and an amount is still its number", async (code, id) => {
  const cell = { xml: ' s="3"><v>12345</v>' };
  expect((await read(one({ id: cell, newAmount: cell }, formattedAs(code)))).records).toMatchObject([
    { id, newAmount: 12345 },
  ]);
});

test.each([
  ["m/d/yyyy h:mm:ss", 43871 + (14 * 3600 + 35 * 60 + 7) / 86400, "2020-02-10 14:35:07"],
  ["m/d/yyyy", 43871, "2020-02-10"],
  ["h:mm", (14 * 60 + 35) / 1440, "14:35:00"],
  ["[h]:mm", 1.5, "36:00:00"],
])("a kept cell of the format %s keeps its time", async (code, serial, kept) => {
  const file = one({ stamp: { xml: ` s="3"><v>${serial}</v>` } }, formattedAs(code));
  expect((await read(file, { keep: ["stamp"] })).kept).toEqual([[kept]]);
});

test.each([
  ["inline text with a value", { previousAmount: { xml: ' t="inlineStr"><v>1200</v><is><t>1200</t></is>' } }, {}],
  ["a phonetic run", { program: { xml: ' t="inlineStr"><is><t>CF</t><rPh sb="0" eb="1"><t>x</t></rPh></is>' } }, {}],
  ["23:59:59.997", { runDate: { date: "2020-02-10", time: 0.99999996528 } }, {}],
  ["the end of high date", { verifiedDate: { date: "9999-12-31", time: 0.999999965 } }, { verifiedDate: "9999-12-31" }],
  ["a character above U+FFFF", { id: { xml: ' t="inlineStr"><is><t>&#x20BB7;&#134071;1</t></is>' } }, { id: "𠮷𠮷1" }],
  ["an id of 17 digits", { id: { xml: "><v>90071992547409931</v>" } }, { id: "90071992547409931" }],
])("%s is read as it is meant", async (_, change, meant) => {
  expect(await read(one(change))).toMatchObject({ records: [{ ...RAISE, ...meant }], errors: [] });
});

test("serial number 1 is the stand-in 1900-01-01", async () => {
  expect((await read(one({ verifiedDate: { xml: ' s="1"><v>1</v>' } }))).errors).toEqual([
    expect.stringContaining("stand-in for no date"),
  ]);
});

test.each([
  [
    "other part names, in other cases and with other slashes",
    ({
      "xl/workbook.xml": book,
      "xl/_rels/workbook.xml.rels": related,
      [SHEET]: sheet,
      "xl/sharedStrings.xml": texts,
    }) => ({
      "_rels/.rels":
        '<Relationships><Relationship Id="a" Type="http://x/officeDocument" Target="/Books/My%20Book.xml"/></Relationships>',
      "books\\my book.xml": book,
      "books/_rels/My Book.xml.rels": related
        .replace("worksheets/sheet0.xml", "..\\Data\\ONE.xml")
        .replace("</", '<Relationship Id="b" Type="http://x/sharedStrings" Target="./words.xml"/></'),
      "/data/one.xml": sheet,
      "books/words.xml": texts,
    }),
  ],
  [
    "prefixes, single quotes, spaces, comments and CDATA",
    (parts) => ({
      ...parts,
      [SHEET]: parts[SHEET]
        .replace(/<(\/?)(?=\w)/g, "<$1x:")
        .replace(/="([^"]*)"/g, " =\n'$1' ")
        .replace("<x:worksheet", "<!-- <c> --><x:worksheet xmlns:x='a>b'")
        .replace(">1500<", "><![CDATA[15]]>00<"),
    }),
  ],
  [
    "UTF-16",
    (parts) => ({
      ...parts,
      [SHEET]: new Uint8Array(Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${parts[SHEET]}`, "utf16le")),
    }),
  ],
])("a workbook with %s is read", async (_, edit) => {
  expect(await read(one({}, { edit }))).toMatchObject({ records: [RAISE], errors: [] });
});

test("a sheet that fails its checksum is refused, though it is well-formed", async () => {
  const file = Buffer.from(zipSync(unzipSync(one({})), { level: 0 }));
  expect((await read(file)).records).toEqual([RAISE]);
  file.write("1400", file.indexOf("1500"));
  await expect(read(file)).rejects.toThrow("its checksum fails");
});
