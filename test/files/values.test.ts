import { looseForm } from "../../src/support/loose-form";
import { cli, parseLines, scratch } from "../support/cli";
import { csv, read } from "../support/reading";
import { RAISE } from "../support/records";

describe("loose matching", () => {
  test.each([
    ["C.F.", "CF"],
    ["Reported on PR-RE", "Reported on PR/RE"],
    ["New Amount ($)", "newAmount"],
    ["PARTICIPANT_PROVIDED_\u2013_WRITTEN", "Participant Provided - Written"],
    ["SAR-7", "sar 7"],
    ["1 \u2013 5", "1-5"],
    ["$1,000", "1000"],
    ["\u22125", "-5"],
  ])("%s is %s", (one, other) => expect(looseForm(one)).toBe(looseForm(other)));

  test("no sign is dropped", () => {
    const values = "60 <60 >60 <=60 \u226460 =60 !=60 60+ 60% -60 60- 6.0 .60 6-0 A A- A+".split(" ");
    const forms = [...values, "over -60", "over 60"].map(looseForm);
    expect(forms.filter((form, index) => forms.indexOf(form) !== index)).toEqual([]);
  });

  test("values that differ only in a sign can both be listed, and another sign is an unknown value", () => {
    const band = { type: "text", label: "age band", description: "The head's age." };
    const cwd = scratch({
      "v.json": { extends: "default", fields: { band: { ...band, values: ["<60", ">=60"] } }, results: { band } },
      "in.csv": csv([{ band: "< 60" }, { band: ">= 60" }, { band: "60+" }]),
    });
    const results = parseLines(cli("run in.csv --rules v.json", { cwd }).stdout);
    expect(results.map((result) => result.band ?? result.errors[0].field)).toEqual(["<60", ">=60", "band"]);
    expect(results[2].errors[0].message).toContain('Use "<60" or ">=60".');
  });

  test("--column and --keep take the exact heading, when others resemble it", async () => {
    const file = csv([{ "Amt %": 25, Amt: 7, "Amt $": 300 }]);
    const options = { headings: new Map([["irt", "Amt $"]]), keep: ["Amt %", "Amt"] };
    expect(await read(file, options)).toMatchObject({ records: [{ irt: 300 }], kept: [["25", "7"]] });
  });

  test("a percentage is not read as the amount", async () => {
    await expect(read(csv().replace("newAmount", "New Amount %"))).rejects.toThrow("looks like newAmount");
  });
});

describe("a time's zone", () => {
  const runDate = async (written) => {
    const { records, errors } = await read(csv([{ runDate: written }]));
    return errors[0] ?? records[0].runDate;
  };

  // In February, California is 8 hours behind UTC.
  test.each([
    ["20200219013000Z", "2020-02-18"],
    ["20200219013000+00:00", "2020-02-18"],
    ["2020-02-19 01:30:00 Etc/UTC", "2020-02-18"],
    ["2020-02-19T01:30:00Z[UTC]", "2020-02-18"],
    ["2020-02-19 01:30:00 EST -0500", "2020-02-18"],
    ["20200219013000", "2020-02-19"],
    ["2020-02-19 01:30:00 PST", "2020-02-19"],
    ["2020-02-19 01:30:00 America/Los_Angeles", "2020-02-19"],
    ["2020-02-19 00:00:00 EST", "2020-02-19"],
    ["20200219000000Z", "2020-02-19"],
  ])("%s is %s", async (written, day) => expect(await runDate(written)).toBe(day));

  test.each([" EST", " America/New_York", "[Asia/Tokyo]", " Etc/GMT+8"])("%j is an error", async (zone) => {
    expect(await runDate(`2020-02-19 01:30:00${zone}`)).toMatch(/^2 runDate: .*time zone that cannot be applied/);
  });
});

describe("day-first JSON", () => {
  const records = [
    { ...RAISE, runDate: "10/02/2020" },
    { ...RAISE, runDate: "19/02/2020" },
  ];
  const ndjson = records.map((record) => `${JSON.stringify(record)}\n`).join("");

  test.each([JSON.stringify(records, null, 1), ndjson])(
    "a file is refused, unless its order is given (%#)",
    async (text) => {
      await expect(read(text)).rejects.toThrow('runDate "19/02/2020" can only be day first');
      expect((await read(text, { dateOrder: "dmy" })).records.map(({ runDate }) => runDate)).toEqual([
        "2020-02-10",
        "2020-02-19",
      ]);
    },
  );

  test("on a pipe, an array is refused, but NDJSON is answered line by line", () => {
    expect(cli("run", { input: JSON.stringify(records) })).toMatchObject({ status: 2, stdout: "" });
    expect(parseLines(cli("run", { input: ndjson }).stdout)).toMatchObject([
      { runDate: "2020-10-02" },
      { status: "error" },
    ]);
  });
});

test.each(["1200$50", "12USD00", "1.$50"])("%s is not an amount", async (newAmount) => {
  expect((await read(csv([{ newAmount }]))).errors).toEqual([expect.stringContaining("is not an amount")]);
});

test.each(['{"id":"1","note":"see /* above', '{"note":"a} /* b', 'e /* above","id":"1"}'])(
  "the cut-off line %s spoils no later one",
  async (cutOff) => {
    const line = JSON.stringify(RAISE);
    const { records, errors } = await read(`${line}\n${cutOff}\n${line}\n`);
    expect([records[2], errors]).toEqual([RAISE, [expect.stringMatching(/^2 record: This is not valid JSON/)]]);
  },
);
