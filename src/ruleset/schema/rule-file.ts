import { joinWords } from "../../support/text";
import { STATUSES } from "../built-in";
import { FIELD_KINDS, type Section, VOCABULARY_SECTIONS } from "../format";
import { FUNCTION_NAMES, FUNCTIONS } from "../functions/all";
import {
  booleanSchema,
  DRAFT,
  FILE_HEAD,
  factNameSchema,
  listSchema,
  nonEmptyListSchema,
  objectSchema,
  openObjectSchema,
  operandSchema,
  ref,
  type Schema,
  SOURCE,
  type Suggestions,
  schemaByKeys,
  textSchema,
  withSuggestions,
} from "./parts";

const description = textSchema("What it means, in a plain sentence.");
const source = ref("source", "Where this comes from: a basis and a citation.");
const condition = (about: string): Schema => ref("condition", about);

const day = (about: string): Schema => textSchema(`${about}, as YYYY-MM-DD.`);
const dollars: Schema = { type: "number", minimum: 0, description: "Dollars, 0 or more." };

const NAME: Schema = {
  type: "string",
  pattern: "^[A-Za-z][A-Za-z0-9_-]*$",
  description: "A name starts with a letter, and holds only letters, digits, - and _.",
};

function named(about: string, entry: Schema, names: Schema = NAME): Schema {
  return { type: "object", description: about, propertyNames: names, additionalProperties: entry };
}

function terms(about: string, more: Record<string, Schema> = {}): Schema {
  const spellings = listSchema(
    "Other ways in which records, rules and fixtures may write it.",
    textSchema("Another spelling."),
  );
  const term = objectSchema("One known value.", { description, source, spellings, ...more }, ["description"]);
  return named(about, term, textSchema("A value cannot be blank."));
}

const PARAMETER_TYPES = ["number", "boolean", "string", "array", "object"];
const PARAMETER_VALUE: Schema = {
  type: PARAMETER_TYPES,
  items: { type: ["string", "number"] },
  additionalProperties: { type: "string" },
  description: "The value that rules read.",
};
const ONE_OF_SEVERAL_VALUES = objectSchema(
  "One value. Of those that fit a record, the last holds.",
  {
    from: day("Its first day"),
    when: condition("The records that it is for."),
    evenWithNoDate: { enum: [true], description: 'On the first value: it holds even if the "on" date is blank.' },
    value: PARAMETER_VALUE,
    source,
  },
  ["value", "source"],
);
const on = factNameSchema(
  'The date that "from" is held against. The notice parameters take none: theirs is the benefit month.',
);
const PARAMETER_WITH_VALUES = objectSchema(
  "A parameter whose value varies by date or by case.",
  {
    description,
    source,
    on,
    values: nonEmptyListSchema("The general value first, and then later values and exceptions.", ONE_OF_SEVERAL_VALUES),
  },
  ["values"],
);
const ADDED_VALUES = objectSchema("A change to the base's parameter.", {
  description,
  on,
  addValues: nonEmptyListSchema("Values to put after the base's own.", ONE_OF_SEVERAL_VALUES),
});
const SINGLE_VALUE = objectSchema("A value with its source.", { description, source, value: PARAMETER_VALUE }, [
  "value",
]);
const PARAMETER = schemaByKeys(
  ["value", "description", "source", "values", "addValues", "on"],
  schemaByKeys(["addValues"], ADDED_VALUES, schemaByKeys(["values", "on"], PARAMETER_WITH_VALUES, SINGLE_VALUE)),
  { ...PARAMETER_VALUE, description: "In a variant, just the new value." },
);

const bound = (about: string): Schema => ({ type: "number", minimum: 0, maximum: 1e9, description: about });
const TYPED = {
  type: { enum: FIELD_KINDS, description: `One of ${joinWords(FIELD_KINDS, "or")}.` },
  label: textSchema("What people call it."),
  description,
  source,
  values: {
    ...nonEmptyListSchema(
      `The texts that it can be: a list, or ${joinWords(VOCABULARY_SECTIONS, "or")}.`,
      textSchema("A value."),
    ),
    type: ["array", "string"],
    pattern: `^(${VOCABULARY_SECTIONS.join("|")})$`,
  },
  least: bound("The least that it can be, from 0 to 1,000,000,000."),
};
const FIELD = objectSchema(
  "One input of a record.",
  {
    ...TYPED,
    most: bound("The most that it can be, from 0 to 1,000,000,000."),
    required: booleanSchema("Whether a record without it is an error."),
    spellings: listSchema("Other column names, which are read.", textSchema("A column's name.")),
    lookalikes: listSchema(
      "Column names that may mean it. Each is an error when this is blank.",
      textSchema("A column's name."),
    ),
    standIns: listSchema("Dates that other systems write for no date. Each is an error.", day("A date")),
    whenAbsent: textSchema("What follows when a file has no such column. A warning says it."),
    since: { type: "integer", description: "Marks a built-in field. Without it, a field of that name is your own." },
    common: booleanSchema("Whether most records give it. The page shows it first, and searches give it often."),
  },
  ["type", "label", "description"],
);
const RESULT = objectSchema(
  "One output. It takes the fact of its name, else the deciding event's param of its name.",
  {
    ...TYPED,
    common: booleanSchema("Whether a terminal's table shows it. Your own are shown unless this is false."),
    labels: {
      type: "object",
      description: "Words that the page and the memo show in place of a value.",
      additionalProperties: textSchema("What the value means."),
    },
    setBy: { enum: ["rule", "fact"], description: "Insists on one of those two." },
  },
  ["type", "label", "description"],
);

const TABLE_ROW = objectSchema(
  "The amounts for one span of dates.",
  {
    name: textSchema("What the span is called."),
    from: day("Its first day"),
    through: day("Its last day"),
    amounts: nonEmptyListSchema("The amounts for 1 person, 2 people, and so on.", dollars),
    eachAdditional: { ...dollars, description: "Dollars, 0 or more, added for each person past the list." },
    source,
  },
  ["name", "from", "through", "amounts", "source"],
);

const TABLE = schemaByKeys(
  ["addRows"],
  objectSchema("A change to the base's table.", {
    description,
    source,
    addRows: nonEmptyListSchema("Rows to add, or to replace by name.", TABLE_ROW),
  }),
  objectSchema("A table.", { description, source, rows: nonEmptyListSchema("Its spans.", TABLE_ROW) }, [
    "description",
    "rows",
  ]),
);

const FACT: Schema = {
  ...objectSchema(
    "A value worked out by exactly one function, or by cases.",
    {
      label: textSchema("What explanations call it."),
      description,
      source,
      explain: booleanSchema("Whether explanations show how it was worked out."),
      ...Object.fromEntries(FUNCTION_NAMES.map((name) => [name, FUNCTIONS[name].schema])),
      cases: nonEmptyListSchema(
        "The first case that fits gives the value.",
        objectSchema("One case.", { when: condition("When it fits."), use: operandSchema("Its value.") }, [
          "when",
          "use",
        ]),
      ),
      otherwise: operandSchema("The value when no case fits. Without it, blank."),
    },
    ["label", "description"],
  ),
  $comment: `The functions are ${joinWords([...FUNCTION_NAMES, "cases"])}.`,
};

const OUTCOME = objectSchema(
  "The outcome, when this rule decides.",
  {
    type: { enum: [...STATUSES, "rejected"], description: "The result's status. rejected makes the record an error." },
    params: ref("params"),
  },
  ["type"],
);

function rule(about: string, event: Schema, more: Record<string, Schema> = {}): Schema {
  const priority = { type: "integer", minimum: 1, description: "Its own whole number, from 1. Higher comes first." };
  const keys = { name: NAME, description, source, priority, conditions: condition("When it fits."), event };
  return objectSchema(about, { ...keys, ...more }, Object.keys(keys));
}

export const SECTION_SCHEMAS: Record<Section | "disable", Schema> = {
  disable: listSchema(
    'In a variant: what to switch off. A rule, warning, guarantee or exemption by its name; any entry as "facts.name".',
    ref("ruleName"),
  ),
  programs: terms("Programs, by code.", {
    changeReasonOptional: booleanSchema("Whether its records may omit changeReason."),
  }),
  changeReasons: terms("Change Reasons, by name."),
  applyReasons: terms("Apply Reasons, by display name."),
  parameters: named("Numbers and settings, by name.", PARAMETER),
  tables: named("Dated tables, by name.", TABLE),
  fields: named("A record's inputs, by name.", FIELD),
  results: named("A result's fields, by name.", RESULT),
  conditions: named(
    "Conditions that rules use by name.",
    objectSchema("A named condition.", { description, source, conditions: condition("When it holds.") }, [
      "description",
      "conditions",
    ]),
  ),
  facts: named("Values worked out from the record, by name.", FACT),
  rules: listSchema(
    "The decision: of the rules that fit, the highest priority decides.",
    rule("A rule.", OUTCOME, { explainMissWhen: condition("When explanations say why this rule did not decide.") }),
  ),
  warnings: listSchema(
    "Every warning that fits is listed. None changes the answer.",
    rule("A warning.", objectSchema('Always {"type": "warning"}.', { type: { enum: ["warning"] } }, ["type"])),
  ),
  guarantees: listSchema(
    "What must hold for every decided record. The check command proves each, or shows a record that breaks it.",
    objectSchema(
      "A guarantee.",
      { name: NAME, description, source, when: condition("Whom it covers."), require: condition("What must hold.") },
      ["name", "description", "source", "require"],
    ),
  ),
  exemptions: listSchema(
    "Lawful exceptions to guarantees. None changes a result.",
    objectSchema(
      "An exemption.",
      {
        name: NAME,
        description,
        source,
        when: condition("The records that it takes out of the guarantees. It may not read the outcome."),
        guarantees: nonEmptyListSchema("The names of those guarantees.", ref("ruleName")),
      },
      ["name", "description", "source", "when", "guarantees"],
    ),
  ),
};

export function ruleDefinitions(suggestions: Suggestions): Record<string, Schema> {
  const value = (...more: string[]): Schema => ({
    ...objectSchema('A value, or {"fact": name}.', { fact: factNameSchema("A fact or parameter.") }, ["fact"]),
    type: ["string", "number", "boolean", "array", "object", ...more],
    items: { type: ["string", "number"], ...withSuggestions(suggestions.values) },
    minItems: 1,
    ...withSuggestions(suggestions.values),
  });
  const test = objectSchema("One of: all, any, not, a named condition, or a fact with an operator and a value.", {
    name: textSchema("A sentence that is true when this holds. Explanations show it."),
    all: nonEmptyListSchema("Holds when every one of these does.", ref("condition")),
    any: nonEmptyListSchema("Holds when at least one of these does.", ref("condition")),
    not: condition("Holds when this does not."),
    condition: { type: "string", description: "A named condition.", ...withSuggestions(suggestions.conditions) },
    fact: factNameSchema("The fact to test."),
    operator: { type: "string", description: "How to compare.", ...withSuggestions(suggestions.operators) },
    value: operandSchema('What to compare with: a value, or {"fact": name}.'),
  });
  return {
    source: SOURCE,
    factName: { type: "string", ...withSuggestions(suggestions.facts) },
    factOrNumber: { type: ["string", "number"], ...withSuggestions(suggestions.facts) },
    params: openObjectSchema("The result's fields. One that is left out is blank.", suggestions.params, ref("param"), {
      field: textSchema("For rejected: the record's field that is at fault."),
      message: textSchema("For rejected: what is wrong, and the fix."),
    }),
    ruleName: { type: "string", ...withSuggestions(suggestions.rules) },
    operand: value(),
    param: value("null"),
    condition: { ...test, dependencies: { fact: ["name", "operator", "value"], operator: ["fact"], value: ["fact"] } },
  };
}

export function ruleFileSchema(suggestions: Suggestions = {}): Schema {
  const base = { type: ["string", "null"], description: "In a variant: the rule set that it changes." };
  const fixtures = { type: "array", description: "In a variant: its fixtures. They are checked when they are run." };
  const dropFixtures = { type: "array", description: "In a variant: the titles of inherited fixtures not to run." };
  return {
    $schema: DRAFT,
    ...objectSchema("A rule file or a variant.", {
      ...FILE_HEAD,
      extends: base,
      frozen: textSchema("In a file that the freeze command wrote: its hash."),
      order: {
        type: "object",
        description: "In a frozen file: the order of each section's names.",
        additionalProperties: listSchema("Names.", { type: "string" }),
      },
      ...SECTION_SCHEMAS,
      fixtures,
      dropFixtures,
    }),
    definitions: ruleDefinitions(suggestions),
  };
}
