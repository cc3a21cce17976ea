/** Completion from the same schema that an editor on the desktop reads. */
import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import { getLocation, type Segment } from "jsonc-parser";
import type { Section } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import { editorSchemas } from "../../ruleset/schema/editor";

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

export function completionFor(ruleSet: RuleSet, section: Section): CompletionSource {
  const root: Node = editorSchemas([ruleSet]).rules;
  const forms = (node: Node | false | undefined): Node[] =>
    node
      ? [
          node,
          ...[
            root.definitions?.[node.$ref?.split("/").at(-1) ?? ""],
            node.then,
            node.else,
            ...(node.anyOf ?? []),
          ].flatMap(forms),
        ]
      : [];
  const inside = (nodes: Node[], step: Segment): Node[] =>
    nodes.flatMap((node) =>
      forms(typeof step === "number" ? node.items : (node.properties?.[step] ?? node.additionalProperties)),
    );
  const entry = forms(root.properties?.[section]).flatMap((node) => forms(node.items ?? node.additionalProperties));

  return (context) => {
    const { path, isAtPropertyKey, previousNode } = getLocation(context.state.doc.toString(), context.pos);
    const written = previousNode && context.state.sliceDoc(previousNode.offset, context.pos);
    const inQuotes = !!written && /^"[^"]*$/.test(written);
    const word = inQuotes ? { from: (previousNode?.offset ?? 0) + 1 } : context.matchBefore(/\w*/);
    if (!word || (!inQuotes && word.from === context.pos && !context.explicit)) return null;
    const nodes = (isAtPropertyKey ? path.slice(0, -1) : path).reduce(inside, entry);
    const offers = nodes.flatMap((node): [string, string | undefined][] =>
      isAtPropertyKey
        ? Object.entries(node.properties ?? {}).map(([key, { description }]) => [key, description])
        : (node.enum ?? (node.const === undefined ? [] : [node.const])).map((value) => [value, node.description]),
    );
    const options = [...new Map(offers)].map(
      ([label, info]): Completion => ({
        label,
        info,
        apply: inQuotes ? label : `"${label}"${isAtPropertyKey ? ": " : ""}`,
      }),
    );
    return { from: word.from, options };
  };
}
