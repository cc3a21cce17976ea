import { createHash } from "node:crypto";
import { DATA_ELEMENT, type PageData, serializePageData } from "../workbench/page-data";

const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** One file. Its security policy lets only this script run, and nothing be fetched or sent. The editor adds styles of its own. */
export function pageHtml(data: PageData, script: string, style: string): string {
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  // With no "<" in it, no text of a user's can close the element.
  const json = serializePageData(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Apply Date workbench</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>
<div id="app"></div>
<script type="application/json" id="${DATA_ELEMENT}">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
