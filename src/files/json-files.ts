/** Rule, variant and fixture files, as text. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, relative } from "node:path";
import type { SourceFile } from "../ruleset/format";
import { ApplyDateError } from "../support/errors";
import { errorCode, toUserError, withUserErrors } from "./system-errors";
import { decodeWhole } from "./text/decode";
import { detectBinaryFormat } from "./text/signatures";

const MAX_MEGABYTES = 5;
const MAX_FILES = 1000;
const MAX_FOLDER_DEPTH = 8;

const refuse = (path: string, message: string): Error => new ApplyDateError("rules", `${path} ${message}`);

export function kindAt(path: string): "folder" | "file" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw toUserError(error, "rules", path);
  }
}

export const isFolder = (path: string): boolean => kindAt(path) === "folder";

/** From the working folder, when it lies inside it. */
export function shortPath(path: string): string {
  const inside = relative(process.cwd(), path);
  return inside.startsWith("..") || isAbsolute(inside) ? path : inside || ".";
}

export function readJsonFile(path: string): SourceFile {
  const name = shortPath(path);
  const bytes = withUserErrors("rules", name, () => {
    const found = statSync(path);
    if (!found.isFile()) throw refuse(name, "is not an ordinary file.");
    if (found.size > MAX_MEGABYTES * 2 ** 20) throw refuse(name, `is over ${MAX_MEGABYTES} MB. Split it up.`);
    return readFileSync(path);
  });
  const other = detectBinaryFormat(bytes);
  if (other) throw refuse(name, `should be JSON, and is ${other}.`);
  return { name, text: decodeWhole(bytes) };
}

/** Every file in a folder and below it, by name. Schemas, hidden files and `skipped` folders are left out. */
export function listFiles(folder: string, skipped: string[] = [], depth = 0): string[] {
  if (depth > MAX_FOLDER_DEPTH)
    throw refuse(folder, `is over ${MAX_FOLDER_DEPTH} folders deep. Name the folder itself.`);
  const names = withUserErrors("rules", folder, () => readdirSync(folder)).sort();
  const paths = names.flatMap((name) => {
    const path = join(folder, name);
    if (/^[.~]|\.schema\.json$|^node_modules$/i.test(name) || skipped.includes(name)) return [];
    if (isFolder(path)) return listFiles(path, [], depth + 1);
    if (/\.json\.txt$/i.test(name)) throw refuse(path, "would be ignored. Take away the .txt that Notepad added.");
    return [path];
  });
  if (paths.filter(isJson).length > MAX_FILES)
    throw refuse(folder, `holds over ${MAX_FILES} JSON files. Name a smaller folder.`);
  return paths;
}

export const isJson = (path: string): boolean => /\.json$/i.test(path);

export const listJsonFiles = (folder: string, skipped?: string[]): string[] =>
  listFiles(folder, skipped).filter(isJson);
