import { readFileSync } from "node:fs";
import { join } from "node:path";
import { name } from "../../package.json";
import { ApplyDateError } from "../support/errors";

function isPackage(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).name === name;
  } catch {
    return false;
  }
}

/** The installed package, found from dist/ and from src/files/ alike. None once a host has bundled this code. */
export const PACKAGE_FOLDER: string | undefined =
  typeof __dirname === "string" && typeof join === "function"
    ? ["..", "../.."].map((up) => join(__dirname, up)).find(isPackage)
    : undefined;

export function packagePath(...parts: string[]): string {
  if (PACKAGE_FOLDER) return join(PACKAGE_FOLDER, ...parts);
  throw new ApplyDateError(
    "usage",
    `This needs the files of the package ${name}. Run the command where it is installed.`,
  );
}

export const readPackageFile = (...parts: string[]): string => readFileSync(packagePath(...parts), "utf8");
