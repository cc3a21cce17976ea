import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./cli";

/** How many fixtures `default` has. They are counted, so that adding one breaks no test. */
export const FIXTURE_COUNT = readdirSync(join(ROOT, "fixtures"))
  .filter((name) => /(?<!\.schema)\.json$/.test(name))
  .flatMap((name) => JSON.parse(readFileSync(join(ROOT, "fixtures", name), "utf8")).cases).length;
