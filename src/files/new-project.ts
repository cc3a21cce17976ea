import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ApplyDateError } from "../support/errors";
import { jsonPathsIn, kindAt } from "./json-files";
import { shipped } from "./package-files";
import { inPlainWords } from "./system-errors";

const FOLDERS = ["rules", "fixtures"];

/** Copies the shipped rules and fixtures, with their schemas. It never overwrites, and leaves nothing half done. */
export function copyProject(folder: string): void {
  const targets = FOLDERS.map((name) => join(folder, name));
  const taken = kindAt(folder) === "file" ? folder : targets.find(kindAt);
  if (taken) throw new ApplyDateError("usage", `${taken} already exists, and was left alone. Choose a new folder.`);
  const made: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of FOLDERS) {
      mkdirSync(join(folder, name));
      made.push(join(folder, name));
      cpSync(shipped(name), join(folder, name), { recursive: true });
    }
    // A copied variant should follow the analyst's own rules.
    for (const path of jsonPathsIn(join(folder, "rules", "variants"))) {
      writeFileSync(path, readFileSync(path, "utf8").replace('"extends": "default"', '"extends": ".."'));
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw inPlainWords(error, "output", folder);
  }
}
