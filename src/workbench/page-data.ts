import type { RuleFiles } from "../ruleset/format";
import type { Fixture } from "../testing/fixtures";

export const DATA_ELEMENT = "page-data";

/** A rule set that the page can switch to. It is loaded from its text, as on the command line. */
export interface PageSet {
  name: string;
  /** Everyone has it under this name, so a download can extend it. */
  isShipped: boolean;
  rules: RuleFiles;
  fixtures: Fixture[];
}

/** What the command writes into the page. */
export interface PageData {
  /** The page opens on the first. */
  sets: PageSet[];
  /** The record that the page opens on. */
  example: Record<string, unknown>;
}

type Packed = { data: PageData; lists: unknown[] };
const SHARED = ["folder", "fixtures"];

/** Several rule sets have the same folder or fixtures. Each such list is written once, and referred to by its index. */
export function serializePageData(data: PageData): string {
  const lists = new Map<string, number>();
  const text = JSON.stringify(data, (key, value) => {
    if (!SHARED.includes(key) || !Array.isArray(value)) return value;
    const json = JSON.stringify(value);
    if (!lists.has(json)) lists.set(json, lists.size);
    return lists.get(json);
  });
  return `{"data":${text},"lists":[${[...lists.keys()].join()}]}`;
}

export function parsePageData(text: string): PageData {
  const { data, lists }: Packed = JSON.parse(text);
  const listAt = <T>(place: T): T => lists[Number(place)] as T;
  const sets = data.sets.map((set) => ({
    ...set,
    fixtures: listAt(set.fixtures),
    rules: { ...set.rules, folder: listAt(set.rules.folder) },
  }));
  return { ...data, sets };
}
