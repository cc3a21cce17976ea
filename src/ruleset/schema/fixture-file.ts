import { STATUSES } from "../built-in";
import {
  booleanSchema,
  DRAFT,
  FILE_HEAD,
  listSchema,
  nonEmptyListSchema,
  objectSchema,
  openObjectSchema,
  ref,
  type Schema,
  type Suggestions,
  schemaByKeys,
  textSchema,
  withSuggestions,
} from "./parts";
import { ruleDefinitions, SECTION_SCHEMAS } from "./rule-file";

const source = textSchema("Where the expected outcome comes from.");
const variant = ref("variant", "Changes to the rules under test, as in a variant file.");

const dropFixtures = listSchema(
  "Inherited fixtures that are not run on this variant, or on any that extends it.",
  textSchema("A fixture's title."),
);

function caseSchema(suggestions: Suggestions, required: string[]): Schema {
  const about = "The result's fields that matter, at least one. The rest are not compared.";
  const expect = openObjectSchema(about, suggestions.results, ref("cell"), {
    status: { enum: [...STATUSES, "error"], description: "The result's status." },
    warnings: listSchema("Every warning's code, in order.", ref("ruleName")),
    rule: ref("ruleName", "The rule that decides, or that rejects the record."),
    errorFields: listSchema("For an error: the fields that it names.", textSchema("A field's name.")),
    guarantee: ref("ruleName", "A guarantee that must hold for this record."),
  });
  return objectSchema(
    "One case.",
    {
      title: textSchema("The policy that it pins, as a sentence."),
      source,
      variant,
      record: ref("record", "The fields that differ from the defaults."),
      expect: { ...expect, minProperties: 1 },
    },
    required,
  );
}

function fixtureDefinitions(suggestions: Suggestions): Record<string, Schema> {
  return {
    ...ruleDefinitions(suggestions),
    record: openObjectSchema("A record. null is blank.", suggestions.fields, ref("cell")),
    // Loose on purpose: a fixture may pin the error that a bad value gives.
    cell: { type: ["string", "number", "boolean", "null"], ...withSuggestions(suggestions.values) },
    variant: objectSchema("Changes to the rules under test.", SECTION_SCHEMAS),
  };
}

/** For a variant file: it checks "fixtures" and "dropFixtures", and leaves every other key to the rule file's schema. */
export function variantFixturesSchema(suggestions: Suggestions = {}): Schema {
  const about =
    "The variant's fixtures. One with the title of an inherited fixture replaces it, and may leave out record.";
  return {
    $schema: DRAFT,
    type: "object",
    properties: { fixtures: listSchema(about, caseSchema(suggestions, ["title", "expect"])), dropFixtures },
    definitions: fixtureDefinitions(suggestions),
  };
}

export function fixtureFileSchema(suggestions: Suggestions = {}): Schema {
  const fixture = caseSchema(suggestions, ["title", "record", "expect"]);
  const defaults = ref("record", "Fields that every case starts with.");
  const inheritFixtures = booleanSchema("Under variants/NAME/: whether that variant runs its base's fixtures too.");
  const cases = nonEmptyListSchema("The cases.", fixture);
  return {
    $schema: DRAFT,
    ...objectSchema("A fixture file.", {
      ...FILE_HEAD,
      source,
      variant,
      inheritFixtures,
      dropFixtures,
      defaults,
      cases,
    }),
    ...schemaByKeys(["inheritFixtures", "dropFixtures"], {}, { required: ["cases"] }),
    definitions: fixtureDefinitions(suggestions),
  };
}
