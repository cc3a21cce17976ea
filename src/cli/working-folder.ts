import { resolve } from "node:path";
import { isFolder } from "../files/json-files";
import { PACKAGE_FOLDER } from "../files/package-files";
import { isProject } from "../files/rule-files";
import { warn } from "./terminal";

/** With nothing named, ./rules and ./fixtures are used only as a pair. A user who has one may think that it was used. */
export function warnOfUnusedFolder(): void {
  const above = ["..", "../..", "../../.."].find(isProject);
  if (above && !isProject(".") && resolve(above) !== PACKAGE_FOLDER) {
    warn(`The project in ${above} is not used, since this is not its top folder. To use it, name ${above}.`);
  }
  if (isFolder("rules") === isFolder("fixtures")) return;
  if (isFolder("rules"))
    warn("./rules is not used, since it has no ./fixtures beside it. To use it, give --rules rules.");
  else warn("./fixtures is not used, since it has no ./rules beside it. To run it, give test that path.");
}
