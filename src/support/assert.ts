/** For a value that the code has made sure of. Failing here is a bug, never a user's mistake. */
export function assertDefined<T>(value: T | null | undefined, what = "a value"): T {
  if (value === undefined || value === null) throw new Error(`Expected ${what} to be defined`);
  return value;
}
