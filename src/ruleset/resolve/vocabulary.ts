import { looseForm } from "../../support/loose-form";
import { quote } from "../../support/text";
import type { Choices } from "../choices";
import { SECTION_LABELS, VOCABULARY_SECTIONS, type VocabularySection } from "../format";
import { locateEntry, type RuleSetDefinition } from "../merge/definition";
import type { FaultCollector, JsonLocation } from "../parse/locations";

export type Vocabulary = Record<VocabularySection, Choices>;

export interface VocabularyTerm {
  code: string;
  spellings: readonly string[];
  at: JsonLocation | undefined;
}

/** File readers ignore case, spaces and most punctuation, so two values must differ by more. */
export function readChoices(
  label: string,
  terms: VocabularyTerm[],
  faults: FaultCollector,
  fix = "Keep it for one of them.",
): Choices {
  const bySpelling = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const { code, spellings, at } of terms) {
    for (const spelling of [code, ...spellings]) {
      const owner = owners.get(looseForm(spelling)) ?? code;
      if (owner !== code) {
        faults.add(
          "duplicate-name",
          at,
          `${quote(spelling)} would mean both ${quote(owner)} and ${quote(code)}.`,
          fix,
          { kind: "two meanings" },
        );
      }
      owners.set(looseForm(spelling), owner);
      bySpelling.set(spelling, owner);
    }
  }
  return { label, codes: [...new Set(terms.map(({ code }) => code))], bySpelling };
}

export function readVocabulary(definition: RuleSetDefinition, faults: FaultCollector): Vocabulary {
  const read = (section: VocabularySection): Choices => {
    const terms = [...definition[section]].map(
      ([code, term]): VocabularyTerm => ({
        code,
        spellings: faults.invalid.has(term) ? [] : (term.spellings ?? []),
        at: locateEntry(definition, section, code),
      }),
    );
    const fix = `Keep it for one of them. To rename a value, list "${section}." and its old name under "disable".`;
    return readChoices(SECTION_LABELS[section], terms, faults, fix);
  };
  return Object.fromEntries(VOCABULARY_SECTIONS.map((section) => [section, read(section)])) as Vocabulary;
}
