/** The shipped JSON is laid out as the workbench's download is, so that an analyst meets one layout everywhere. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatJson } from "../src/support/format-json";
import { ROOT } from "./support/cli";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const paths = ["rules", "fixtures", "docs"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`),
);

const files = paths
  .filter((path) => path.endsWith(".json") && !path.endsWith(".schema.json"))
  .map((path) => [path, read(path)]);
const examples = ["README.md", ...paths.filter((path) => path.endsWith(".md"))].flatMap((page) =>
  [...read(page).matchAll(/^```json.*\n([\s\S]*?)^```/gm)].map(([, text], index) => [
    `${page}, example ${index + 1}`,
    text,
  ]),
);

test.each([...files, ...examples])("%s", (_, text) => {
  expect(text).toBe(`${formatJson(JSON.parse(text))}\n`);
});
