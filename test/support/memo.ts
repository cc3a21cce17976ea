import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli";

export const textOf = (html) =>
  html
    .replace(/<style>.*?<\/style>/s, "")
    .replace(/<[^>]+>/g, " ")
    .replaceAll("&quot;", '"')
    .replace(/\s+/g, " ");

/** The text of each of the manual's recipes, by its file's name. */
export const RECIPES = Object.fromEntries(
  [...readFileSync(join(ROOT, "docs/recipes.md"), "utf8").matchAll(/^```json file=(\S+)\n(.*?)^```/gms)].map(
    ([, name, text]) => [name, text],
  ),
);
