import type { FactDefinition, Value } from "../../ruleset/model";
import type { SymbolicNotice } from "./notice";
import type { Symbolic, SymbolicValues } from "./values";

/** What the encoding of an operator or a function can use. */
export interface EncodingContext {
  values: SymbolicValues;
  /** The notice terms that this fact of the kind `notice` holds. */
  encodeNotice(noticeFact: FactDefinition): SymbolicNotice;
  /** A fact's value, for every record at once. */
  encodeFact(fact: FactDefinition): Symbolic;
  /**
   * For a literal or a parameter: calls `encode` with each constant that it can be, and chooses among the answers as
   * the runner would choose among the constants.
   */
  encodeByConstant(fact: FactDefinition, encode: (constant: Value) => Symbolic, whenBlank: Symbolic): Symbolic;
}
