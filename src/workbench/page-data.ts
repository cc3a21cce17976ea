import type { RuleFiles } from "../ruleset/format";
import type { FixtureSet } from "../testing/layers";

export const DATA_ELEMENT = "page-data";

/** A rule set that the page can switch to. It is loaded from its text, as on the command line. */
export interface PageSet extends FixtureSet {
  name: string;
  /** Everyone has it under this name, so a download can extend it. */
  isShipped: boolean;
  rules: RuleFiles;
}

/** What the command writes into the page. */
export interface PageData {
  /** The page opens on the first. */
  sets: PageSet[];
  /** The record that the page opens on. */
  example: Record<string, unknown>;
}

type Packed = { data: PageData; items: unknown[] };
const SHARED = ["folder", "fixtures", "dropped"];

/** Several rule sets have the same files and fixtures. Each is written once, and referred to by its index. */
export function serializePageData(data: PageData): string {
  const items = new Map<string, number>();
  function indexOf(item: unknown): number | undefined {
    const json = JSON.stringify(item);
    if (!items.has(json)) items.set(json, items.size);
    return items.get(json);
  }
  const text = JSON.stringify(data, (key, value) =>
    SHARED.includes(key) && Array.isArray(value) ? value.map(indexOf) : value,
  );
  return `{"data":${text},"items":[${[...items.keys()].join()}]}`;
}

export function parsePageData(text: string): PageData {
  const { data, items }: Packed = JSON.parse(text);
  const itemsAt = <T>(indexes: T[]): T[] => indexes.map((index) => items[Number(index)] as T);
  const sets = data.sets.map((set) => ({
    ...set,
    fixtures: itemsAt(set.fixtures),
    dropped: itemsAt(set.dropped),
    rules: { ...set.rules, folder: itemsAt(set.rules.folder) },
  }));
  return { ...data, sets };
}
