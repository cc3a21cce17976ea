/** Each operator, encoded for Z3. The type of the table leaves none out, and a test holds each to the runner. */
import type { OperatorName } from "../../ruleset/format";
import type { Test, Value } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import type { EncodingContext } from "./context";
import { encodeDeadline } from "./functions";
import type { Term } from "./terms";
import { FALSE, TRUE } from "./terms";
import type { Symbolic } from "./values";

type EncodeTest = (test: Test, context: EncodingContext) => Term;

/** As `createCompare` does, this puts each side in the other's words first. */
function comparison(smtOperator: string): EncodeTest {
  return ({ left, right }, { values, encodeFact }) =>
    values.compare(
      smtOperator,
      values.canonical(encodeFact(left), right.type.choices),
      values.canonical(encodeFact(right), left.type.choices),
    );
}

const asBoolean = (value: Term): Symbolic => ({ given: TRUE, value });

const isIn: EncodeTest = ({ left, right }, { values, encodeFact, encodeByConstant }) => {
  function isInList(list: Value): Symbolic {
    const items = (list as (string | number)[]).map((item) => values.listItem(item, left.type));
    return asBoolean(values.terms.or(...items.map((item) => values.compare("=", encodeFact(left), item))));
  }
  return encodeByConstant(right, isInList, asBoolean(FALSE)).value;
};

function negation(encode: EncodeTest): EncodeTest {
  return (test, context) => context.values.terms.not(encode(test, context));
}

// Amounts can be negative, so they compare as signed (bvs...). High date sets a date's top bit, so dates are unsigned.
export const OPERATOR_ENCODINGS: Record<OperatorName, EncodeTest> = {
  equal: comparison("="),
  notEqual: negation(comparison("=")),
  in: isIn,
  notIn: negation(isIn),
  isGiven: ({ left, right }, { values, encodeFact }) =>
    values.compare("=", asBoolean(encodeFact(left).given), encodeFact(right)),
  lessThan: comparison("bvslt"),
  lessThanInclusive: comparison("bvsle"),
  greaterThan: comparison("bvsgt"),
  greaterThanInclusive: comparison("bvsge"),
  before: comparison("bvult"),
  onOrBefore: comparison("bvule"),
  after: comparison("bvugt"),
  onOrAfter: comparison("bvuge"),
  givesTimelyNoticeFor: ({ left, right, notice }, context) =>
    context.values.compare("bvule", context.encodeFact(left), encodeDeadline(right, assertDefined(notice), context)),
};
