import { formatJson } from "../support/format-json";

const KEPT_MS = 60_000;

export function download(name: string, content: Blob | object): void {
  const blob = content instanceof Blob ? content : new Blob([`${formatJson(content)}\n`], { type: "application/json" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
}
