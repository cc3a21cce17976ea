import { describeOutcome } from "../../explain/explain";
import { holds } from "../../ruleset/evaluate";
import type { Guarantee, RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Trace } from "../../runner/decision";
import type { Invariant } from "./finding";

export function breaksGuarantee({ when, require }: Guarantee, { errors, facts }: Trace): boolean {
  return !errors && facts !== undefined && (!when || holds(when, facts)) && !holds(require, facts);
}

export function guaranteeInvariants({ guarantees }: RuleSet): Invariant[] {
  return guarantees.map((guarantee) => {
    const { name, description, source } = guarantee.json;
    const place = placeOf([guarantee.json, "name"]);
    return {
      text: `guarantee ${name}`,
      claim: { guarantee },
      place,
      isBrokenBy: (trace) => breaksGuarantee(guarantee, trace),
      findingFor: (example, { result, rule }) => ({
        severity: "fault",
        code: "broken-guarantee",
        message: `The guarantee "${name}" is broken: ${description} (${source.citation})`,
        fix: `Correct the rule "${rule?.json.name}", or a fact or parameter that it uses.`,
        place,
        example,
        outcome: describeOutcome(result),
        fixture: { title: description, source: source.citation, record: example, expect: { guarantee: name } },
      }),
    };
  });
}
