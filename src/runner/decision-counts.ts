import { factNamed, type RuleSet } from "../ruleset/model";
import { Tally } from "../support/tally";
import type { Decision } from "./decision";

export const NO_REASON = "(none)";

/** A batch's summary, for `run`, `sweep` and the page. It holds no record's values. */
export class DecisionCounts {
  private decided = 0;
  private errors = 0;
  private readonly tallies = {
    byApplyReason: new Tally(),
    byWarning: new Tally(),
    byErrorField: new Tally(),
    byStatus: new Tally(),
  };
  private readonly slots: Record<"status" | "reason" | "warnings", number>;

  constructor(ruleSet: RuleSet) {
    this.slots = {
      status: factNamed(ruleSet, "status").slot,
      reason: factNamed(ruleSet, "applyReason").slot,
      warnings: ruleSet.warningsFact.slot,
    };
  }

  add({ facts, errors }: Decision): void {
    if (errors || !facts) {
      this.errors++;
      for (const field of new Set(errors?.map((error) => error.field))) this.tallies.byErrorField.add(field);
      return;
    }
    this.decided++;
    this.tallies.byStatus.add(facts[this.slots.status] as string);
    this.tallies.byApplyReason.add((facts[this.slots.reason] as string | null) ?? NO_REASON);
    const warnings = facts[this.slots.warnings] as string[] | null;
    if (warnings) for (const code of warnings) this.tallies.byWarning.add(code);
  }

  toObject() {
    const { decided, errors, tallies } = this;
    return {
      decided,
      errors,
      byApplyReason: tallies.byApplyReason.toObject(),
      byWarning: tallies.byWarning.toObject(),
      byErrorField: tallies.byErrorField.toObject(),
      byStatus: tallies.byStatus.toObject(),
    };
  }
}
