import { csv, read } from "../support/reading";

async function cell(field, written, { delimiter = ",", ...options } = {}) {
  // A second row that can only be month first, so that a day-first date is one record's error.
  const { records, errors } = await read(
    csv([{ [field]: written }, { [field]: "", reportDate: "2/13/2020" }], delimiter),
    options,
  );
  return errors.find((error) => error.startsWith(`2 ${field}`)) ?? records[0][field];
}

test.each([
  "2020-03-01",
  "3/1/2020",
  "03/01/2020",
  "3/1/20",
  "3-1-2020",
  "2020/03/01",
  "2020-3-1",
  "20200301",
  "March 1, 2020",
  "Mar. 1st, 2020",
  "Sunday, March 1, 2020",
  "1 March 2020",
  "01-MAR-20",
  "01-Mar-2020",
  "01MAR2020",
  "2020-03-01T00:00:00Z",
  "2020-03-01T23:30:00.000-08:00",
  "2020-03-02 00:30:00+14",
  "3/1/2020 11:59 PM",
  "3/1/20 0:00",
  "March 1, 2020 at 5 PM",
  "01-MAR-20 12.00.00.000000 AM",
  "01MAR2020:23:59:59",
  "20200301 23:59",
  "20200301T235900",
  "\u00a0 2020‑03‑01 ",
])("%j is March 1, 2020", async (written) => expect(await cell("beginDate", written)).toBe("2020-03-01"));

test.each(["2020-03", "3/2020", "03-2020", "March 2020", "Mar-20", "MAR-2020", "202003", "3/15/2020"])(
  "%j is in March 2020",
  async (written) => expect(await cell("periodStart", written)).toMatch(/^2020-03(-15)?$/),
);

test.each(["12/31/9999", "31-DEC-9999", "9999-12-31 00:00:00", "31/12/9999"])("%j is high date", async (written) =>
  expect(await cell("verifiedDate", written)).toBe("9999-12-31"),
);

test.each([
  ["43891", /serial date/],
  ["43891.5", /serial date/],
  ["25/02/2020", /--date-order dmy/],
  ["01.03.2020", /--date-order/],
  ["2/30/2020", /not a real date/],
  ["31-DEC-99", /four digits/],
  ["Mar-20", /has no day/],
  ["1-Mar", /not a date/],
  ["Marsh 1, 2020", /not a real date/],
  ["3/1/2020 or later", /not a date/],
  ["#N/A", /spreadsheet's error/],
  ["########", /spreadsheet's error/],
  ["none", /not a date/],
])("the date %j is named, not guessed", async (written, message) =>
  expect(await cell("verifiedDate", written)).toMatch(message),
);

test("--date-order dmy", async () => {
  expect(await cell("beginDate", "1/3/2020", { dateOrder: "dmy" })).toBe("2020-03-01");
  expect(await cell("beginDate", "01.03.2020", { dateOrder: "dmy" })).toBe("2020-03-01");
  expect(await cell("beginDate", "3/25/2020", { dateOrder: "dmy" })).toMatch(/can only be month first/);
});

test.each([
  [",", "$1,200.50", 1200.5],
  [",", "1200.5", 1200.5],
  [",", "  $ 1,200  ", 1200],
  [",", "0", 0],
  [",", ".5", 0.5],
  [",", "1200.", 1200],
  [",", "1200.500", 1200.5],
  [",", " $-   ", 0],
  [",", "1,200 USD", 1200],
  [";", "1200,50", 1200.5],
  [";", "1.200,50", 1200.5],
  [";", "1\u00a0200,5", 1200.5],
  [";", "$1,200.50", 1200.5],
  [";", "1200.5", 1200.5],
])("in a %j file, %j is %d", async (delimiter, written, dollars) =>
  expect(await cell("previousAmount", written, { delimiter })).toBe(dollars),
);

test.each([
  [";", "1,200", /ambiguous/],
  [";", "$1.200", /ambiguous/],
  [",", "1200,50", /decimal comma/],
  [",", "12,00.50", /not an amount/],
  [",", "-5", /negative/],
  [",", "($5.00)", /negative/],
  [",", "5-", /negative/],
  [",", "$-5", /negative/],
  [",", "1.2E+03", /scientific/],
  [",", "1.200", /ambiguous/],
  [",", "1200/wk", /not an amount/],
  [",", "€1200", /not an amount/],
  [",", "-", /not an amount/],
  [",", "1.2.3", /not an amount/],
  [",", "#DIV/0!", /spreadsheet's error/],
])("in a %j file, the amount %j is named", async (delimiter, written, message) =>
  expect(await cell("previousAmount", written, { delimiter })).toMatch(message),
);

test.each([
  ...["Y", "yes", "TRUE", "1", "1.0"].map((word) => ["overIrt", word, true]),
  ...["n", "No ", "false", "0", "0.0"].map((word) => ["overIrt", word, false]),
  ...["NULL", "n/a", " ", "\\N"].map((word) => ["previousAmount", word, undefined]),
  ...["NULL", "N/A", "007", " x "].map((word) => ["id", word, word]),
  ["householdSize", "3.0", 3],
  ["program", "calfresh", "CF"],
  ["program", "MEDI CAL", "MC"],
  ["periodType", "Intake", "intake"],
  ["changeReason", "participant provided\u00a0—\u00a0verbal", "Participant Provided - Verbal"],
  ["changeReason", "Participant Provided Written", "Participant Provided - Written"],
  ["priorApplyReason", "MID PERIOD NEGATIVE", "Mid Period - Negative"],
])("%s %j is %j", async (field, written, value) => expect(await cell(field, written)).toBe(value));

test("a word that is neither yes nor no is an error", async () =>
  expect(await cell("overIrt", "maybe")).toMatch(/neither yes nor no/));

test.each([
  ["2027-02-01T00:30:00Z", "2027-01-31"],
  ["2027-02-01T07:59:59.999Z", "2027-01-31"],
  ["2027-02-01T08:00:00Z", "2027-02-01"],
  ["2027-07-01T06:59:00+00:00", "2027-06-30"],
  ["2027-07-01T07:00:00Z", "2027-07-01"],
  ["2027-02-01 02:00:00 -0500", "2027-01-31"],
  ["2/1/2027 12:30 AM UTC", "2027-01-31"],
  ["20270201T003000Z", "2027-01-31"],
  ["2027-01-31T23:00:00-10:00", "2027-02-01"],
  ["2027-02-01T00:00:00.000Z", "2027-02-01"],
  ["2027-02-01T00:00:00+09:00", "2027-02-01"],
  ["2027-02-01T00:30:00", "2027-02-01"],
  ["9999-12-31T01:00:00Z", "9999-12-31"],
])("the instant %s is %s", async (written, day) => expect(await cell("verifiedDate", written)).toBe(day));

test("one warning counts the days that California's clock changed", async () => {
  const times = ["2020-02-11T03:00:00Z", "2020-02-11T03:00:00Z", "2020-02-10T20:00:00Z"];
  expect((await read(csv(times.map((verifiedDate) => ({ verifiedDate }))))).warnings).toEqual([
    expect.stringContaining("That changed 2 days."),
  ]);
});

test.each(["1900-01-01 00:00:00.000", "12/31/1969", "1970-01-01T00:00:00Z", "1969-12-31T16:00:00-08:00"])(
  "%s is a stand-in for no date",
  async (written) => expect(await cell("verifiedDate", written)).toMatch(/stand-in for no date/),
);
