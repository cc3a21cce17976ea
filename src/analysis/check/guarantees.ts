import { describeOutcome } from "../../explain/explain";
import { conditionsOfGuarantee, factsReadBy, withInputs } from "../../ruleset/dependencies";
import type { Guarantee, RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import { quote } from "../../support/text";
import type { Invariant } from "./finding";

export const guaranteeQuestion = ({ json }: Guarantee): string => `guarantee ${json.name}`;

export function guaranteeInvariants({ guarantees, results }: RuleSet): Invariant[] {
  return guarantees.map((guarantee) => {
    const { name, description, source } = guarantee.json;
    const place = placeOf([guarantee.json, "name"]);
    // A result that is worked out after the decision can be wrong though the rule is right.
    const read = withInputs(conditionsOfGuarantee(guarantee).flatMap(factsReadBy));
    const derivedResults = results.filter(({ fact }) => fact.origin === "derived" && read.has(fact));
    const suspects = derivedResults.map((field) => `how ${quote(field.name)} is worked out, `).join("");
    return {
      text: guaranteeQuestion(guarantee),
      brokenWhen: { kind: "breaks", guarantee },
      place,
      findingFor: (example, { result, rule }) => ({
        severity: "fault",
        code: "broken-guarantee",
        message: `The guarantee "${name}" is broken: ${description} (${source.citation})`,
        fix: `Correct ${suspects}the rule "${rule?.json.name}", or a fact or parameter that it uses. Or, if the law makes an exception for such records, add it under "exemptions".`,
        place,
        example,
        outcome: describeOutcome(result),
        fixture: { title: description, source: source.citation, record: example, expect: { guarantee: name } },
      }),
    };
  });
}
