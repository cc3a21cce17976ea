/** Half a cent rounds up. The nudge undoes binary error: 1.005 is stored as a little less. */
export function roundToCent(dollars: number): number {
  return Math.round(dollars * 100 + 1e-6) / 100;
}
