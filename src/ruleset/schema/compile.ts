import Ajv, { type Options } from "ajv";
import { fixtureFileSchema, variantFixturesSchema } from "./fixture-file";
import { ruleFileSchema } from "./rule-file";

/** ajv with our schemas, each under the name of its validator. */
export function createAjv(more: Options = {}): Ajv {
  return new Ajv({ allErrors: true, verbose: true, allowUnionTypes: true, inlineRefs: false, ...more })
    .addSchema(ruleFileSchema(), "validateRuleFile")
    .addSchema(fixtureFileSchema(), "validateFixtureFile")
    .addSchema(variantFixturesSchema(), "validateVariantFixtures");
}
