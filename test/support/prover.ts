import { isDated } from "../../src/ruleset/model";

/** A term that sets the solver's own variables, and not the facts, so that a cell can hold what its field does not allow. */
export function holdsSample(record, ruleSet, sample, values) {
  const { terms } = values;
  const cells = ruleSet.fields.flatMap((field, slot) => {
    const { isFilled, variable } = record.cell(field);
    const value = values.constant(ruleSet.facts[slot].type, sample[slot]);
    const [cell, wanted] = values.inSameUnit(isDated(field) ? { value: variable } : record.cell(field), value);
    return [terms.equal(isFilled, value.given), terms.equal(cell.value, wanted.value)];
  });
  return terms.and(...cells);
}
