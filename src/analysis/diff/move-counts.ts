import { Tally } from "../../support/tally";
import { EffectTally } from "./effect-tally";
import { describeReasons, describeShift, type Move, programOf } from "./moves";

export class MoveCounts {
  moved = 0;
  readonly effects = new EffectTally();
  private readonly tallies = { byProgram: new Tally(), byApplyReason: new Tally(), byMonths: new Tally() };

  add(move: Move): void {
    this.moved++;
    this.effects.add(move);
    this.tallies.byProgram.add(programOf(move));
    this.tallies.byApplyReason.add(describeReasons(move));
    this.tallies.byMonths.add(describeShift(move));
  }

  toObject(): { moved: number } & Record<keyof MoveCounts["tallies"] | "byEffect", Record<string, number>> {
    const { byProgram, byApplyReason, byMonths } = this.tallies;
    return {
      moved: this.moved,
      byProgram: byProgram.toObject(),
      byApplyReason: byApplyReason.toObject(),
      byMonths: byMonths.toObject(),
      byEffect: this.effects.toObject(),
    };
  }
}
