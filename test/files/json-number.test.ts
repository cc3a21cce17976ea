import { jsonNumber } from "../../src/files/output/json-number";

test("a number is printed as JSON.stringify prints it", () => {
  const amounts = [0, 2 ** 30 - 100_000].flatMap((first) =>
    Array.from({ length: 200_000 }, (_, cents) => (first + cents) / 100),
  );
  const others = [-0, -1200.5, 1200.005, 0.1 + 0.2, 1e21, 2 ** 53, Number.NaN, Number.POSITIVE_INFINITY];
  expect([...amounts, ...others].filter((number) => jsonNumber(number) !== JSON.stringify(number))).toEqual([]);
});
