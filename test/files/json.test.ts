import fc from "fast-check";
import { createMemberReader } from "../../src/files/records/json-key-order";
import { read } from "../support/reading";
import { RAISE, SEEDED } from "../support/records";

const line = JSON.stringify(RAISE);
const pretty = (json) => JSON.stringify(json, null, 2);

test.each([
  ["one object", pretty(RAISE), [1]],
  ["an array on one line", `[${line},${line}]`, [1, 1]],
  ["an indented array", pretty([RAISE, RAISE]), [2, 15]],
  ["objects one after another", `${pretty(RAISE)}\n${pretty(RAISE)}`, [1, 14]],
  ["NDJSON from two joined files", `\ufeff${line}\r\n\r\n\ufeff${line}\r\n`, [1, 3]],
  ["UTF-16", Buffer.from(`\ufeff${pretty([RAISE])}`, "utf16le"), [2]],
  [
    "keys and values in other styles",
    line
      .replace("reportDate", "Reported Date")
      .replace("newAmount", "NEW_AMOUNT")
      .replace("1500", '"$1,500"')
      .replace('"2020-03-01"', "20200301")
      .replace("false", "0"),
    [1],
  ],
  ["escapes and nesting in an extra key", `[${line.replace("{", '{"note":{"a":["}\\"]\\\\"]},')}]`, [1]],
  ["an empty array", "[]", []],
])("%s", async (_, content, lines) => {
  const found = await read(content);
  expect([found.lines, found.errors, found.records]).toEqual([lines, [], lines.map(() => RAISE)]);
});

test.each([
  ["a broken line", line.slice(0, 50), /^1 record: This is not valid JSON/],
  ["plain text", "hello", /^1 record: This is not valid JSON/],
  ["a list", "[1]", /^1 record: A record must be a JSON object/],
  ["a wrapper of one record", `{"record":${line}}`, /^1 record: This object has none/],
  ["a repeated key", line.replace("}", ',"verifiedDate":null}'), /^1 verifiedDate: .* given twice/],
  ["a repeated key beside an escape", line.replace("}", ',"x":"\\n","newAmount":1}'), /^1 newAmount: .* given twice/],
  ["two keys for a field", line.replace("}", ',"begin_date":"2020-04-01"}'), /^1 beginDate: .* given twice/],
  ["a near miss", line.replace("verifiedDate", "verifedDate"), /^1 verifiedDate: "verifedDate" is not a field/],
  [
    "deep nesting",
    line.replace("}", `,"x":${"[".repeat(5000)}${"]".repeat(5000)}}`),
    /^1 record: This is nested over 64/,
  ],
  ["a huge line", `{"id":"${"x".repeat(1_100_000)}"}`, /^1 record: This line has over/],
])("in NDJSON, %s is that record's error", async (_, broken, message) => {
  const { lines, errors } = await read(`${broken}\n${line}\n`);
  expect({ lines, errors }).toEqual({ lines: [1, 2], errors: [expect.stringMatching(message)] });
});

test("in an array, a broken item is that record's error", async () => {
  const { lines, errors } = await read(pretty([RAISE, null, RAISE, RAISE]).replace('"CF"', '"CF'));
  expect([lines, errors.map((error) => error.slice(0, 10))]).toEqual([
    [2, 15, 16, 29],
    ["2 record: ", "15 record:"],
  ]);
});

test.each([
  ["cut short", `[${line},\n${line}`, /never closed/],
  ["under a comment", `// changes\n${pretty([RAISE])}`, /text before its JSON/],
  ["nested too deep", "[".repeat(100_000), /nested over 64/],
  ["with one huge item", `[{"id":"${"x".repeat(1_200_000)}"}]`, /runs past 1,000,000 .* NDJSON/],
])("an array %s is refused", (_, content, message) => expect(read(content)).rejects.toThrow(message));

test("an array that spans many chunks is streamed whole", async () => {
  const records = Array.from({ length: 3000 }, (_, index) => ({ ...RAISE, id: `"]},${index}\\` }));
  expect((await read(JSON.stringify(records))).records).toEqual(records);
});

test("unknown keys get one warning, and kept ones none", async () => {
  const content = `${JSON.stringify({ ...RAISE, County: 19, worker: "x" })}\n`.repeat(3);
  expect(await read(content, { keep: ["county"] })).toMatchObject({
    kept: [[19], [19], [19]],
    warnings: [expect.stringMatching(/^Ignored keys: "worker"\./)],
  });
});

test("the member reader agrees with JSON.parse, on valid text and on text with a slip in it", () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab ,:{}"é'), maxLength: 4 });
  const value = fc.oneof(
    text,
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.constantFrom(0, 12.5, true, false, null),
  );
  const slip = fc.option(fc.tuple(fc.nat(60), fc.nat(1), fc.constantFrom("", ...'",:} 0.-\n')), { freq: 2 });
  const property = fc.property(fc.dictionary(text, value), fc.constantFrom(0, 1), slip, (object, indent, change) => {
    const valid = JSON.stringify(object, null, indent);
    const json = change ? valid.slice(0, change[0]) + change[2] + valid.slice(change[0] + change[1]) : valid;
    const members = {};
    // It learns the keys' order from one record, and cuts the next by that.
    const readMembers = createMemberReader((key) => key);
    readMembers(valid, () => {});
    const problem = readMembers(json, (key, each) => Object.assign(members, { [key]: each }));
    if (problem) expect(() => JSON.parse(json)).toThrow();
    else expect(members).toEqual(JSON.parse(json));
  });
  fc.assert(property, { ...SEEDED, numRuns: 2500 });
});

const many = Array(5000).fill(line);

test.each([
  ["a wrapper", pretty({ total: 2, links: [{ rel: "self" }], items: [RAISE, RAISE], done: true }), 2],
  ["a wrapper on one line", `{"items":[${line},${line}]}\n`, 2],
  ["a wrapper of one record", `{"items":[${line}]}`, 1],
  ["a wrapper with a record on each line", `{"items":[\n${line},\n${line}\n]}`, 2],
  ["a wrapper too long for a line", `{"items":[${many}]}`, 5000],
  ["an empty wrapper", pretty({ items: [] }), 0],
  ["objects with no line break", `${line}${line} ${line}\n${line}\n`, 4],
  ["too many of them for a line", many.join(""), 5000],
  ["a record that holds a list of earlier ones", pretty({ ...RAISE, history: [RAISE] }), 1],
  [
    "Jackson's dates",
    line
      .replace('"2020-03-01"', "[2020,3,1]")
      .replace('"2020-02-10"', "[2020,2,10,23,59]")
      .replace('"2020-01"', "[2020,1]"),
    1,
  ],
])("%s is read", async (_, content, count) => {
  expect(await read(content)).toMatchObject({ records: Array(count).fill(RAISE), errors: [] });
});

test.each([
  ["two lists of records", { a: [RAISE], b: [RAISE] }, /A second list of records/],
  ["a field beside the list", { items: [RAISE], benefitMonth: "2020-03" }, /benefitMonth stands outside the list/],
])("a wrapper with %s is refused", (_, json, message) => expect(read(pretty(json))).rejects.toThrow(message));

const hidden = line.replace("0042", "hidden");

test.each([
  `[\n${line},\n// ${hidden},\n${line}\n]`,
  `[${line}, /* ${hidden}, */ ${line}]`,
  `[\n${line},\n/*\n${hidden},\n*/\n${line}\n]`,
  `[\n${line},\n#${hidden}\n${line}\n]`,
  `${line}\n//${hidden}\n${line}\n`,
  `${line}\n/* old:\n${hidden}\n*/\n${line}\n`,
])("a commented-out record is never decided (%#)", async (content) => {
  const { records, errors } = await read(content);
  expect([records.flatMap(({ id }) => id ?? []), errors.length > 0]).toEqual([["0042", "0042"], true]);
});

test.each([
  ["income", { previousAmount: 1200 }],
  ["history", [{ job: { previous_amount: 1200 } }]],
  ["oldAmount", 1200],
  ["priorAmount", 1200],
])("a previous amount under %s is an error, unless that key is kept or the field is there too", async (key, value) => {
  const lost = JSON.stringify({ ...RAISE, previousAmount: undefined, [key]: value });
  expect((await read(lost)).errors).toEqual([expect.stringMatching(/^1 previousAmount: .*--keep/)]);
  expect(await read(lost, { keep: [key] })).toMatchObject({
    errors: [],
    warnings: [expect.stringMatching(/^No record has previousAmount, so/)],
  });
  expect((await read(JSON.stringify({ ...RAISE, [key]: value }))).errors).toEqual([]);
});

test("a nested id is no error", async () => {
  expect((await read(JSON.stringify({ ...RAISE, id: undefined, worker: { id: 7 } }))).errors).toEqual([]);
});

test("records whose keys come in any order are read alike", async () => {
  const entries = Object.entries(RAISE);
  const orders = fc.sample(fc.shuffledSubarray(entries, { minLength: entries.length }), { ...SEEDED, numRuns: 300 });
  const lines = [...orders, ...orders].map((order) => JSON.stringify(Object.fromEntries(order)));
  expect((await read(lines.join("\n"))).records).toEqual(Array(600).fill(RAISE));
});
