import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** A path inside the installed package. It finds itself by name, from src/ and from dist/ alike. */
export function shipped(...parts: string[]): string {
  return join(dirname(require.resolve("edbc-apply-date/package.json")), ...parts);
}

export const shippedText = (...parts: string[]): string => readFileSync(shipped(...parts), "utf8");
