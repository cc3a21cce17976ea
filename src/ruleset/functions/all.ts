/** Every function from which a fact can be worked out, by the name that rule files use. */

import type { FunctionName } from "../format";
import type { FactDefinition } from "../model";
import { AMOUNT_FUNCTIONS } from "./amounts";
import { CHOOSING_FUNCTIONS } from "./choosing";
import { DATE_FUNCTIONS } from "./dates";
import type { FactFunction } from "./function";
import { NOTICE_FUNCTIONS } from "./notice";
import { TABLE_FUNCTIONS } from "./tables";
import { WORKING_DAY_FUNCTIONS } from "./working-days";

export const FUNCTIONS = {
  ...CHOOSING_FUNCTIONS,
  ...AMOUNT_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...WORKING_DAY_FUNCTIONS,
  ...NOTICE_FUNCTIONS,
  ...TABLE_FUNCTIONS,
} satisfies Record<FunctionName, FactFunction>;

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];

/** Undefined for a fact that no function gives. */
export function functionOf({ functionName }: FactDefinition): FactFunction | undefined {
  return functionName === undefined ? undefined : FUNCTIONS[functionName];
}
