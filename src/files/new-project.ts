import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ApplyDateError } from "../support/errors";
import { kindAt } from "./json-files";
import { packagePath } from "./package-files";
import { listVariants } from "./rule-files";
import { toUserError } from "./system-errors";

/** Each folder, and the shipped one that it is a copy of. original/ is for `diff --as-variant`, after an upgrade too. */
const COPIES = { rules: "rules", fixtures: "fixtures", original: "rules" };

/** Copies the shipped rules and fixtures, with their schemas. It never overwrites, and leaves nothing half done. */
export function copyProject(folder: string): void {
  const targets = Object.keys(COPIES).map((name) => join(folder, name));
  const taken = kindAt(folder) === "file" ? folder : targets.find(kindAt);
  if (taken) throw new ApplyDateError("usage", `${taken} already exists, and was left alone. Choose a new folder.`);
  const made: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, from] of Object.entries(COPIES)) {
      mkdirSync(join(folder, name));
      made.push(join(folder, name));
      const filter = (path: string): boolean => name !== "original" || basename(path) !== "variants";
      cpSync(packagePath(from), join(folder, name), { recursive: true, filter });
    }
    // A copied variant should follow the analyst's own rules.
    for (const path of listVariants(join(folder, "rules")).values()) {
      writeFileSync(path, readFileSync(path, "utf8").replace('"extends": "default"', '"extends": ".."'));
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw toUserError(error, "output", folder);
  }
}
