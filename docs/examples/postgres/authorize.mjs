// Step 3: which amounts a household's month is paid on, and whether that is a cut.

const totalCents = (amounts) => amounts.reduce((sum, { amount }) => sum + Math.round(amount * 100), 0);

/**
 * The stand-in for EDBC. Each argument lists `{ sourceId, amount }`. Replace this with your own calculation, in which a
 * dollar of wages counts for less than a dollar of unearned income.
 */
function lowersBenefit(before, after) {
  return totalCents(after) > totalCents(before);
}

/**
 * Each source has a `sourceId`, its amounts `inForce`, `counted` and `noticed`, and `hasError`. The last two amounts are
 * null if the runner gave none. `isUnderWay` says that the month has begun, and is already authorized.
 * Gives each source's amount, in order, and whether the household is owed a notice.
 */
export function authorize(sources, { isApplicant, isUnderWay }) {
  const amountsBy = (choose) =>
    sources.map((source) => ({ sourceId: source.sourceId, amount: choose(source) ?? source.inForce }));
  const before = amountsBy(({ inForce }) => inForce);
  const counted = amountsBy(({ counted }) => counted);
  const noticed = amountsBy(({ noticed }) => noticed);

  if (isApplicant) return { amounts: counted, isCut: false };
  // The source with the error may be a drop, so no other may go up.
  if (sources.some(({ hasError }) => hasError)) {
    return { amounts: amountsBy(({ noticed, inForce }) => Math.min(noticed ?? inForce, inForce)), isCut: false };
  }
  // In a month that is under way, a raise that notice cannot reach must not eat the supplement for a drop.
  const amounts = isUnderWay || lowersBenefit(before, counted) ? noticed : counted;
  return { amounts, isCut: lowersBenefit(before, amounts) };
}
