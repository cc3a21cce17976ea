import { nearest } from "../../support/nearest";
import { fold, listOf, quote } from "../../support/text";
import { ANTICIPATED_INCOME, PERIOD_TYPES, STATUSES } from "../fields";
import { SECTIONS } from "../format";
import { type Definition, entryAt } from "../merge/definition";
import type { Choices, Vocabulary } from "../model";
import type { Faults } from "../parse/places";

export function choicesOf(what: string, codes: readonly string[]): Choices {
  return { what, codes, bySpelling: new Map(codes.map((code) => [code, code])) };
}

/** The fix for a value that is not among the choices. */
export function offerChoice(value: string, { codes, bySpelling }: Choices): string {
  // One slip turns any short code into any other, so a guess among those would mislead.
  const spellings = [...bySpelling.keys()].filter((each) => each.length > 2 || fold(each) === fold(value));
  const near = bySpelling.get(nearest(value, spellings) ?? "");
  return near === undefined ? `Use ${listOf(codes.map(quote), "or")}.` : `Did you mean ${quote(near)}?`;
}

export function readVocabulary(definition: Definition, faults: Faults): Vocabulary {
  const read = (section: "programs" | "changeReasons" | "applyReasons"): Choices => {
    const bySpelling = new Map<string, string>();
    // File readers ignore case and punctuation, so two values must differ by more.
    const owners = new Map<string, string>();
    for (const [code, term] of definition[section]) {
      for (const spelling of [code, ...((!faults.misshapen.has(term) && term.spellings) || [])]) {
        const owner = owners.get(fold(spelling)) ?? code;
        if (owner !== code) {
          const message = `${quote(spelling)} would mean both ${quote(owner)} and ${quote(code)}.`;
          faults.add("duplicate-name", entryAt(definition, section, code), message, "Keep it for one of them.");
        }
        owners.set(fold(spelling), owner);
        bySpelling.set(spelling, owner);
      }
    }
    return { what: SECTIONS[section], codes: [...definition[section].keys()], bySpelling };
  };
  return {
    program: read("programs"),
    changeReason: read("changeReasons"),
    applyReason: read("applyReasons"),
    periodType: choicesOf("period type", PERIOD_TYPES),
    status: choicesOf("status", STATUSES),
    anticipatedIncome: choicesOf("kind of anticipated income", ANTICIPATED_INCOME),
  };
}
