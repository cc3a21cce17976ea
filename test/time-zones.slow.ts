import { exec, ROOT } from "./support/cli";

const DATE_TESTS = ["test/calendar", "test/fixtures", "test/files/spelling", "test/files/workbook"];

test.each(["UTC", "Pacific/Kiritimati"])("the date tests pass in %s, in another locale", (zone) => {
  const env = { ...process.env, TEST_TZ: zone, LC_ALL: "de_DE.UTF-8" };
  const { status, stderr } = exec(process.execPath, [require.resolve("jest/bin/jest"), "--runInBand", ...DATE_TESTS], {
    cwd: ROOT,
    env,
  });
  expect(stderr).toMatch(/Test Suites: 4 passed, 4 total/);
  expect(status).toBe(0);
});
