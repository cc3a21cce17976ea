/** Completion from the same schema that an editor on the desktop reads. */

import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { getLocation, type Segment } from "jsonc-parser";
import type { Section } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import { editorSchemas } from "../../ruleset/schema/editor";
import { memoByObject } from "../../support/memoize";

/** The parts of a JSON Schema that completion reads. */
interface Node {
  $ref?: string;
  description?: string;
  const?: string;
  enum?: string[];
  anyOf?: Node[];
  then?: Node;
  else?: Node;
  items?: Node;
  properties?: Record<string, Node>;
  additionalProperties?: Node | false;
  definitions?: Record<string, Node>;
}

/** A schema, with every other that it refers to or offers as an alternative. */
function withAlternatives(node: Node | false | undefined, root: Node): Node[] {
  if (!node) return [];
  const referred = node.$ref ? root.definitions?.[node.$ref.replace("#/definitions/", "")] : undefined;
  const alternatives = [referred, node.then, node.else, ...(node.anyOf ?? [])];
  return [node, ...alternatives.flatMap((each) => withAlternatives(each, root))];
}

function childSchema(node: Node, step: Segment): Node | false | undefined {
  return typeof step === "number" ? node.items : (node.properties?.[step] ?? node.additionalProperties);
}

type Offer = [label: string, description: string | undefined];

const keysOffered = ({ properties = {} }: Node): Offer[] =>
  Object.entries(properties).map(([key, { description }]) => [key, description]);

function valuesOffered(node: Node): Offer[] {
  const values = node.const === undefined ? (node.enum ?? []) : [node.const];
  return values.map((value) => [value, node.description]);
}

// Making the schema is slow, so it waits until completion is first asked for.
const schemaOf = memoByObject((ruleSet: RuleSet): Node => editorSchemas([ruleSet]).rules);

/** `within` leads from an entry of the section to the part of it that is being edited. */
export function completionFor(ruleSet: RuleSet, section: Section, within: Segment[] = []): CompletionSource {
  return (context) => {
    const root = schemaOf(ruleSet);
    const inside = (nodes: Node[], step: Segment): Node[] =>
      nodes.flatMap((node) => withAlternatives(childSchema(node, step), root));
    const entry = withAlternatives(root.properties?.[section], root).flatMap((node) =>
      withAlternatives(node.items ?? node.additionalProperties, root),
    );
    const { path, isAtPropertyKey, previousNode } = getLocation(context.state.doc.toString(), context.pos);
    const written = previousNode && context.state.sliceDoc(previousNode.offset, context.pos);
    const inQuotes = !!written && /^"[^"]*$/.test(written);
    const word = inQuotes ? { from: previousNode.offset + 1 } : context.matchBefore(/\w*/);
    if (!word || (!inQuotes && word.from === context.pos && !context.explicit)) return null;
    const nodes = [...within, ...(isAtPropertyKey ? path.slice(0, -1) : path)].reduce(inside, entry);
    const offers = nodes.flatMap(isAtPropertyKey ? keysOffered : valuesOffered);
    const colon = isAtPropertyKey ? ": " : "";
    const options = [...new Map(offers)].map(
      ([label, info]): Completion => ({
        label,
        info,
        apply: inQuotes ? label : `"${label}"${colon}`,
      }),
    );
    return { from: word.from, options };
  };
}
