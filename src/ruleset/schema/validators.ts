/** The build replaces this file with ajv's precompiled code: a quicker start, and no `eval` in the page. */
import type { ErrorObject } from "ajv";
import { createAjv } from "./compile";

export interface Validator {
  (data: unknown): boolean;
  errors?: ErrorObject[] | null;
}

const ajv = createAjv();

export const validateRuleFile = ajv.getSchema("validateRuleFile") as Validator;
export const validateFixtureFile = ajv.getSchema("validateFixtureFile") as Validator;

export const validateVariantFixtures = ajv.getSchema("validateVariantFixtures") as Validator;
