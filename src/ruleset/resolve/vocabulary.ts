import { fold, quote } from "../../support/text";
import type { Choices } from "../choices";
import { SECTIONS, VOCABULARY_SECTIONS, type VocabularySection } from "../format";
import { type Definition, entryAt } from "../merge/definition";
import type { At, Faults } from "../parse/locations";

export type Vocabulary = Record<VocabularySection, Choices>;

type Term = [code: string, spellings: readonly string[], at: At | undefined];

/** File readers ignore case and punctuation, so two values must differ by more. */
export function readChoices(what: string, terms: Term[], faults: Faults, fix = "Keep it for one of them."): Choices {
  const bySpelling = new Map<string, string>();
  const owners = new Map<string, string>();
  for (const [code, spellings, at] of terms) {
    for (const spelling of [code, ...spellings]) {
      const owner = owners.get(fold(spelling)) ?? code;
      if (owner !== code) {
        faults.add("duplicate-name", at, `${quote(spelling)} would mean both ${quote(owner)} and ${quote(code)}.`, fix);
      }
      owners.set(fold(spelling), owner);
      bySpelling.set(spelling, owner);
    }
  }
  return { what, codes: [...new Set(terms.map(([code]) => code))], bySpelling };
}

export function readVocabulary(definition: Definition, faults: Faults): Vocabulary {
  const read = (section: VocabularySection): Choices => {
    const terms = [...definition[section]].map(
      ([code, term]): Term => [
        code,
        (!faults.misshapen.has(term) && term.spellings) || [],
        entryAt(definition, section, code),
      ],
    );
    const fix = `Keep it for one of them. To rename a value, list "${section}." and its old name under "disable".`;
    return readChoices(SECTIONS[section], terms, faults, fix);
  };
  return Object.fromEntries(VOCABULARY_SECTIONS.map((section) => [section, read(section)])) as Vocabulary;
}
