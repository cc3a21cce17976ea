/** Every operator, by the name that rules use. */

import type { OperatorName } from "../format";
import type { Test } from "../model";
import { DATE_OPERATORS } from "./dates";
import { GENERAL_OPERATORS } from "./general";
import type { Operator } from "./operator";

export const OPERATORS = { ...GENERAL_OPERATORS, ...DATE_OPERATORS } satisfies Record<OperatorName, Operator>;

export const OPERATOR_NAMES = Object.keys(OPERATORS) as OperatorName[];

export const operatorOf = (test: Test): Operator => OPERATORS[test.operator];
