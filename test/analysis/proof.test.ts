/** One real proof. The others are in the slow suites. */
import { cli } from "../support/cli";

test("the shipped rules are proved", () => {
  expect(cli("check default --require-proof")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/0 faults, 0 warnings.*proved {2}guarantee type-2-has-ten-days/s),
  });
});
