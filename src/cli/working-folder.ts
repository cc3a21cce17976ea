import { isFolder } from "../files/json-files";
import { warn } from "./terminal";

/** With nothing named, ./rules and ./fixtures are used only as a pair. A user who has one may think that it was used. */
export function warnOfUnusedFolder(): void {
  if (isFolder("rules") === isFolder("fixtures")) return;
  if (isFolder("rules"))
    warn("./rules is not used, since it has no ./fixtures beside it. To use it, give --rules rules.");
  else warn("./fixtures is not used, since it has no ./rules beside it. To run it, give test that path.");
}
