// Runs `npm install`, unless node_modules already holds what package-lock.json lists.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const { dependencies, devDependencies, optionalDependencies } = readJson("package.json");
const { packages } = readJson("package-lock.json");
const named = Object.keys({ ...dependencies, ...devDependencies, ...optionalDependencies }).map(
  (name) => `node_modules/${name}`,
);

// An optional package that we do not name may be for another platform, and so is rightly absent.
const needed = Object.keys(packages).filter((folder) => folder !== "" && !packages[folder].optional);
const isInstalled = (folder) =>
  existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder]?.version;

if (![...named, ...needed].every(isInstalled)) {
  execSync("npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", {
    stdio: "inherit",
  });
}
