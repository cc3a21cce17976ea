/** How wide each exemption is, and whether it is needed at all. */

import { factsReadBy } from "../../ruleset/dependencies";
import { holds } from "../../ruleset/evaluate";
import type { Exemption, FactDefinition, Guarantee } from "../../ruleset/model";
import { groupOf, readFact } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import { joinWords, pluralize, quote } from "../../support/text";
import type { Situation } from "../situations";
import type { Finding } from "./finding";
import { undecidedWarning, warningAt } from "./finding";
import type { Inspector } from "./watch-list";
import { WatchList } from "./watch-list";

export interface ExemptionShare {
  exemption: Exemption;
  /** Of the records searched, from 0 to 1. */
  share: number;
  /** Of the fields that it tests, those that are blank in some record which it covers. */
  blankFields: FactDefinition[];
}

/** A share is never rounded to none, or to all. `key` says how to name a field. */
export function describeShare({ share, blankFields }: ExemptionShare, key: "name" | "label"): string {
  const percent = Math.round(100 * share);
  let words = `${percent}%`;
  if (percent === 0 && share > 0) words = "under 1%";
  if (percent === 100 && share < 1) words = "over 99%";
  const names = joinWords(
    blankFields.map((field) => (key === "label" ? quote(field.label) : field.name)),
    "or",
  );
  return `covers ${words} of the made-up records searched${names && `. It covers records that leave ${names} blank`}`;
}

/** A record that would break the guarantee, were it not for this exemption. */
function savedBy(exemption: Exemption, guarantee: Guarantee): Situation {
  const when = groupOf("all", guarantee.when ? [exemption.when, guarantee.when] : [exemption.when]);
  const others = guarantee.exemptions.filter((each) => each !== exemption);
  return { kind: "breaks", guarantee: { ...guarantee, when, exemptions: others } };
}

export function exemptionInspector(decider: Decider): Inspector & { shares(tried: number): ExemptionShare[] } {
  const { exemptions, guarantees } = decider.ruleSet;
  const watched = exemptions.map((exemption) => {
    const itsGuarantees = guarantees.filter((guarantee) => guarantee.exemptions.includes(exemption));
    const needs = new WatchList(itsGuarantees.map((each) => savedBy(exemption, each)));
    const fields = factsReadBy(exemption.when).filter(({ origin }) => origin === "record");
    return { exemption, fitting: 0, needs, fields, blankFields: new Set<FactDefinition>() };
  });
  const isNeeded = (needs: WatchList): boolean => needs.situations.some((situation) => needs.exampleOf(situation));

  return {
    shares: (tried) =>
      watched.map(({ exemption, fitting, blankFields }) => ({
        exemption,
        share: fitting / Math.max(tried, 1),
        blankFields: [...blankFields],
      })),
    observe(found) {
      for (const each of watched) {
        if (!holds(each.exemption.when, found.facts)) continue;
        each.fitting++;
        for (const field of each.fields) if (readFact(found.facts, field) === null) each.blankFields.add(field);
        each.needs.observe(found, found.sample);
      }
    },
    async findings(tried, options) {
      const findings: Finding[] = [];
      for (const {
        exemption: { json },
        needs,
      } of watched) {
        if (!isNeeded(needs)) await needs.complete(decider, options, `Looking for a record that needs ${json.name}`);
        if (isNeeded(needs)) continue;
        const subject = `exemption ${quote(json.name)}`;
        if (needs.undecided) {
          findings.push(undecidedWarning(placeOf([json, "name"]), `whether the ${subject} is needed`, needs.undecided));
        } else {
          const evidence = options.prover ? "for every record" : `for the ${pluralize(tried, "record")} tried`;
          const message = `The ${subject} is not needed: without it, its guarantees fare the same ${evidence}.`;
          findings.push(
            warningAt([json, "name"], "unused", message, "Remove it, or make the change that it was written for."),
          );
        }
      }
      return findings;
    },
  };
}
