/** A signer has never seen the entries' names, which sentences that were written for an analyst still hold. */

import { Fragment, h } from "preact";
import { renderToString } from "preact-render-to-string";
import { entryLabel } from "../../explain/entries";
import { SECTION_NAMES } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";

/** In quotes. Undefined if no entry has that name. */
function labelOf(name: string, ruleSets: RuleSet[]): string | undefined {
  const section = SECTION_NAMES.find((each) => ruleSets.some(({ definition }) => definition[each].has(name)));
  return section && entryLabel({ section, name }, ...ruleSets);
}

/** For one of `check`'s messages, which puts each name in quotes. */
export function messageInWords(message: string, ...ruleSets: RuleSet[]): string {
  return message
    .replace(/"([^"]+)"/g, (quoted, name: string) => labelOf(name, ruleSets) ?? quoted)
    .replace(/^The guarantee "(.*)" is broken: \1\.?/s, 'Some records break this: "$1".');
}

// Such as verificationDays or shipped-amountBefore, which no one would take for English. A file's name is left alone.
const CODE_NAME = /(?<![\w/.-])(?:[a-z]+-)*[a-z]+[A-Z]\w*(?![\w-]|\.json)/g;

/** Each label is escaped, so it stays text. */
export function htmlInWords(html: string, ...ruleSets: RuleSet[]): string {
  return html.replace(CODE_NAME, (name) => {
    const label = labelOf(name, ruleSets);
    return label ? renderToString(h(Fragment, null, label.slice(1, -1))) : name;
  });
}
