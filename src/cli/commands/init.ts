import { copyProject } from "../../files/new-project";
import { print } from "../report";

export async function init(folder: string): Promise<number> {
  copyProject(folder);
  const path = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  await print([
    `Copied the rules and fixtures to ${folder}. After each edit:`,
    `  apply-date check ${path}`,
    `  apply-date test ${path}`,
    `  apply-date diff default ${path}`,
  ]);
  return 0;
}
