/** Pairs of rule sets whose fields differ. Each side reads a record by itself, as `run` would, so no merging is trusted. */
import { effectsOf } from "../../src/analysis/diff/effects";
import { noRecordHas, searchMoves } from "../../src/analysis/diff/move-search";
import { moveBetween } from "../../src/analysis/diff/moves";
import { startProver } from "../../src/analysis/prover/prover";
import { seededRandom } from "../../src/analysis/search/random";
import { createDecider } from "../../src/runner/decider";
import { recordFromObject } from "../../src/runner/record";
import { RAISE } from "../support/records";
import { described, leaf, rule, varied } from "../support/rules";

const PAIRS = 36;

/** For each type: the limits that a declaration may set, and values of that type on either side of them. */
const TYPES = {
  text: { limits: [{ values: ["Kern"] }, { values: ["Kern", "Inyo"] }], values: ["Kern", "Inyo", "Fresno"] },
  money: { limits: [{ least: 10 }, { most: 500 }, { least: 10, most: 50 }], values: [0, 9.99, 10, 50.01, 500, 9000] },
  count: { limits: [{ least: 1 }, { most: 8 }], values: [0, 1, 8, 9, 400] },
  date: { limits: [{ standIns: ["1970-01-01"] }], values: ["1970-01-01", "2020-02-02"] },
  boolean: { limits: [], values: [true, false] },
};

function makePair({ chance, pick }) {
  // A user's own field may have the name of a built-in one, whose rule is then set aside.
  const name = chance(0.15) ? "noLongerAnticipated" : "extra";
  const type = pick(Object.keys(TYPES));
  const sideOf = (type) => {
    const { limits, values } = TYPES[type];
    const limit = chance(0.75) ? pick(limits) : {};
    const fields = { [name]: described({ type, ...limit, ...(chance(0.15) && { required: true }) }) };
    const reads = rule("reads-it", 2000, [leaf(name, "equal", limit?.values?.[0] ?? values.at(-1))]);
    return { fields, ...(chance(0.3) && { rules: [reads] }) };
  };
  const otherType = chance(0.4) ? pick(Object.keys(TYPES)) : type;
  const variants = pick([
    [{}, sideOf(type)],
    [sideOf(type), {}],
    [sideOf(type), sideOf(otherType)],
  ]);
  const declared = variants.flatMap(({ fields }) => TYPES[fields?.[name].type]?.values ?? []);
  return { name, variants, values: [undefined, ...declared] };
}

let prover;
beforeAll(async () => {
  prover = await startProver(1000);
});
afterAll(() => prover.close());

/** What happens to records, by each side's own reading. */
async function movesOf(sides, { name, values }) {
  const moves = [];
  for (const object of values.flatMap((value) =>
    [900, 1500].map((newAmount) => ({ ...RAISE, newAmount, [name]: value })),
  )) {
    const [old, now] = await Promise.all(
      sides.map(({ trace, ruleSet }) => trace(recordFromObject(ruleSet.fields, object))),
    );
    if (old.facts || now.facts) moves.push(moveBetween(old.record, old.result, now.result));
  }
  return moves.filter(Boolean);
}

test("what the runner shows to happen is never proved impossible, and a search alone finds it", async () => {
  const random = seededRandom(207_497);
  const seen = new Set();
  const wrong = [];
  for (let count = 0; count < PAIRS; count++) {
    const pair = makePair(random);
    const sides = pair.variants.map((variant) => createDecider(varied(variant)));
    const effects = new Set((await movesOf(sides, pair)).flatMap(effectsOf));
    const types = sides.map(({ ruleSet }) => ruleSet.fields.find(({ name }) => name === pair.name)?.kind);
    const isRetyped = types.every(Boolean) && types[0] !== types[1];
    try {
      const searched = await searchMoves(sides, {}, 1000);
      for (const effect of effects) {
        seen.add(effect);
        const { verdict } = await prover.proveNoMove(sides, async () => false, { effect });
        if (verdict === "proved") wrong.push([`${effect} is proved impossible`, pair.variants]);
        if (!isRetyped && effect.startsWith("answer") && noRecordHas(effect, searched) !== "broken") {
          wrong.push([`${effect} is not found`, pair.variants]);
        }
      }
    } catch (error) {
      // A field of two types is refused, which claims nothing.
      expect([isRetyped, error.message]).toEqual([true, expect.stringContaining("Give it two names")]);
      seen.add("retyped");
    }
  }
  expect(wrong).toEqual([]);
  expect([...seen]).toEqual(expect.arrayContaining(["answer-lost", "answer-gained", "increase-sooner", "retyped"]));
});
