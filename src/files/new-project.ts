import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ApplyDateError } from "../support/errors";
import { kindAt } from "./json-files";
import { packagePath } from "./package-files";
import { listVariants } from "./rule-files";
import { toUserError } from "./system-errors";

/** Each folder, and the shipped one that it is a copy of. original/ lets `check` and `diff` see the user's edits. */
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
      cpSync(packagePath(from), join(folder, name), { recursive: true });
    }
    // A copied variant should extend the copy that it stands in.
    for (const path of ["rules", "original"].flatMap((name) => [...listVariants(join(folder, name)).values()])) {
      writeFileSync(path, readFileSync(path, "utf8").replace('"extends": "default"', '"extends": ".."'));
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw toUserError(error, "output", folder);
  }
}
