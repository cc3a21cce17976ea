import fc from "fast-check";
import { read } from "../support/reading";
import { anyRecord, SEEDED } from "../support/records";
import { workbook } from "../support/workbook";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const from = (...items) => fc.constantFrom(...items);
const words = (key) => key.replace(/[A-Z]/g, " $&");

const anyDialect = fc.record({
  container: from(",", ";", "\t", "|", "json", "ndjson", "xlsx"),
  encode: from(
    (text) => text,
    (text) => `\ufeff${text}`,
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(text.replaceAll("–", "\x96"), "latin1"),
  ),
  lineEnd: from("\n", "\r\n", "\r"),
  heading: from(
    (key) => key,
    words,
    (key) => words(key).toUpperCase().replaceAll(" ", "_"),
  ),
  date: from(
    (y, m, d) => `${y}-${m}-${d}`,
    (y, m, d) => `${+m}/${+d}/${y}`,
    (y, m, d) => `${m}/${d}/${y.slice(2)}`,
    (y, m, d) => `${MONTHS[m - 1]} ${+d}, ${y}`,
    (y, m, d) => `${d}-${MONTHS[m - 1].slice(0, 3).toUpperCase()}-${y.slice(2)}`,
    (y, m, d) => y + m + d,
  ),
  time: from("", " 23:59:59", " 12:00 AM"),
  month: from(
    (y, m) => `${y}-${m}`,
    (y, m) => `${+m}/${y}`,
    (y, m) => `${MONTHS[m - 1].slice(0, 3)}-${y.slice(2)}`,
  ),
  money: from("plain", "currency", "local"),
  flags: from(["N", "Y"], ["no", "yes"], ["FALSE", "TRUE"], ["0", "1"]),
  blank: from("", "NULL", "N/A"),
  word: from(
    (text) => text,
    (text) => text.toUpperCase(),
    (text) => text.replace(" - ", "\u00a0–\u00a0"),
  ),
  title: fc.boolean(),
});

function cellText(key, value, dialect) {
  if (key === "id" || key === "householdSize") return String(value);
  if (value === null) return dialect.blank;
  if (typeof value === "boolean") return dialect.flags[Number(value)];
  if (typeof value === "number") {
    if (dialect.money === "local" && dialect.container === ";")
      return value.toLocaleString("de-DE", { minimumFractionDigits: 2 });
    return dialect.money === "plain"
      ? String(value)
      : ` ${value.toLocaleString("en-US", { style: "currency", currency: "USD" })} `;
  }
  if (key === "periodStart") return dialect.month(...value.split("-"));
  return key.endsWith("Date") ? dialect.date(...value.split("-")) + dialect.time : dialect.word(value);
}

function write(records, dialect) {
  const { container, encode, lineEnd } = dialect;
  const header = Object.keys(records[0]).map(dialect.heading);
  const rows = records.map((record) => Object.entries(record).map(([key, value]) => cellText(key, value, dialect)));
  const table = [...(dialect.title ? [["Income changes"], []] : []), header, ...rows];
  if (container === "xlsx") return workbook({ Data: table });
  const objects = rows.map((row) => Object.fromEntries(row.map((cell, column) => [header[column], cell])));
  const quoted = (cell) => (/["\n]/.test(cell) || cell.includes(container) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const text =
    { json: JSON.stringify(objects, null, 1), ndjson: objects.map((each) => JSON.stringify(each)).join("\n") }[
      container
    ] ?? table.map((row) => row.map(quoted).join(container)).join("\n");
  return encode(text.replaceAll("\n", lineEnd));
}

test("records written in a random dialect read back as they were", async () => {
  const id = fc.string({ unit: from(...'0aé ,;|"\n'), minLength: 1, maxLength: 6 });
  const anyRecords = fc.array(
    fc.tuple(id, anyRecord).map(([text, record]) => ({ id: text, ...record })),
    { minLength: 1, maxLength: 6 },
  );
  const property = fc.asyncProperty(anyRecords, anyDialect, async (records, dialect) => {
    const withoutBlanks = records.map((record) =>
      Object.fromEntries(Object.entries(record).filter(([, value]) => value !== null)),
    );
    expect((await read(write(records, dialect))).records).toEqual(withoutBlanks);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
});
