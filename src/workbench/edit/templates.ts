/** What a new entry starts as. Its blanks are the loader's faults, so the editor shows what is left to fill in. */
import type { Section } from "../../ruleset/format";

const source = { basis: "assumption", citation: "" };
const test = { name: "", fact: "", operator: "equal", value: "" };
const rule = { name: "", description: "", source, priority: 1, conditions: { all: [test] } };
const typed = { type: "text", label: "", description: "" };

export const TEMPLATES: Record<Section, object> = {
  programs: { description: "" },
  changeReasons: { description: "" },
  applyReasons: { description: "" },
  parameters: { description: "", source, value: "" },
  tables: { description: "", rows: [] },
  conditions: { description: "", conditions: { all: [test] } },
  facts: { label: "", description: "" },
  rules: { ...rule, event: { type: "applied", params: { applyDate: { fact: "" }, applyReason: "" } } },
  warnings: { ...rule, event: { type: "warning" } },
  guarantees: { name: "", description: "", source, require: test },
  fields: typed,
  results: typed,
};
