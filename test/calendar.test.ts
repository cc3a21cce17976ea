import {
  endOfMonth,
  HIGH_DATE,
  isoDay,
  parseDay,
  parseMonth,
  startOfMonth,
  todayInCalifornia,
} from "../src/calendar/days";
import { CachedNotice } from "../src/calendar/notice";
import { daysBetween, plusDays } from "./support/records";

const noticeOf = (days) =>
  new CachedNotice({ days: [{ from: -Infinity, value: days }], countMailingDay: [], cutoffs: [] });

test("the suite runs in the zone that it was asked to", () => {
  expect(Intl.DateTimeFormat().resolvedOptions().timeZone).toBe(process.env.TEST_TZ ?? "America/Los_Angeles");
});

test("every day of 60 years reads and prints as itself, though the caches are smaller", () => {
  const dates = Array.from({ length: 22_000 }, (_, days) => plusDays("1990-01-01", days));
  expect(
    dates.filter((date) => parseDay(date) !== daysBetween("1970-01-01", date) || isoDay(parseDay(date)) !== date),
  ).toEqual([]);
});

test.each([
  "2021-02-29",
  "2100-02-29",
  "2021-04-31",
  "2021-13-01",
  "2021-00-10",
  "2021-01-00",
  "2021-1-1",
  "20x1-01-01",
  "0021-01-01",
  "9999-12-30",
  "",
])("%j is no day", (text) => expect(parseDay(text)).toBeNull());

test("months", () => {
  expect(isoDay(parseMonth("2020-02-29"))).toBe("2020-02-01");
  expect(isoDay(startOfMonth(parseDay("2020-12-31"), 2))).toBe("2021-02-01");
  expect(isoDay(endOfMonth(parseDay("2020-03-31"), -1))).toBe("2020-02-29");
  expect(isoDay(HIGH_DATE)).toBe("9999-12-31");
});

test("a notice leaves ten whole days, across the change of clocks too", () => {
  const notice = noticeOf(10);
  const deadlines = ["2021-03-15", "2020-03-01", "2020-04-01", "2020-12-01"].map((day) =>
    isoDay(notice.deadlineFor(parseDay(day))),
  );
  expect(deadlines).toEqual(["2021-02-18", "2020-02-19", "2020-03-21", "2020-11-20"]);
});

test("a notice period longer than a month skips months", () => {
  const notice = noticeOf(45);
  expect(isoDay(notice.firstMonthFrom(parseDay("2021-01-20")))).toBe("2021-04-01");
});

test("today is California's", () => {
  const clock = jest.spyOn(Date, "now");
  const at = (moment) => clock.mockReturnValue(Date.parse(moment)) && isoDay(todayInCalifornia());
  expect([at("2027-02-19T07:59:00Z"), at("2027-02-19T08:00:00Z")]).toEqual(["2027-02-18", "2027-02-19"]);
  clock.mockRestore();
});
