import { STATUSES } from "../built-in";
import {
  closed,
  DRAFT,
  declared,
  FILE_HEAD,
  filledList,
  list,
  offering,
  ref,
  type Schema,
  type Suggestions,
  text,
} from "./parts";
import { ruleDefinitions, SECTION_SCHEMAS } from "./rule-file";

export function fixtureFileSchema(suggestions: Suggestions = {}): Schema {
  const about = "The result's fields that matter, at least one. The rest are not compared.";
  const expect = declared(about, suggestions.results, ref("cell"), {
    status: { enum: [...STATUSES, "error"], description: "The result's status." },
    warnings: list("Every warning's code, in order.", ref("ruleName")),
    rule: ref("ruleName", "The rule that decides, or that rejects the record."),
    errorFields: list("For an error: the fields that it names.", text("A field's name.")),
    guarantee: ref("ruleName", "A guarantee that must hold for this record."),
  });
  const source = text("Where the expected outcome comes from.");
  const variant = ref("variant", "Changes to the rules under test, as in a variant file.");
  const fixture = closed(
    "One case.",
    {
      title: text("The policy that it pins, as a sentence."),
      source,
      variant,
      record: ref("record", "The fields that differ from the defaults."),
      expect: { ...expect, minProperties: 1 },
    },
    ["title", "record", "expect"],
  );
  const defaults = ref("record", "Fields that every case starts with.");
  return {
    $schema: DRAFT,
    ...closed(
      "A fixture file.",
      { ...FILE_HEAD, source, variant, defaults, cases: filledList("The cases.", fixture) },
      ["cases"],
    ),
    definitions: {
      ...ruleDefinitions(suggestions),
      record: declared("A record. null is blank.", suggestions.fields, ref("cell")),
      // Loose on purpose: a fixture may pin the error that a bad value gives.
      cell: { type: ["string", "number", "boolean", "null"], ...offering(suggestions.values) },
      variant: closed("Changes to the rules under test.", SECTION_SCHEMAS),
    },
  };
}
