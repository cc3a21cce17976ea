// A program written against the fifth release. It decides histories. Usage: node client.cjs RULES
const { readFileSync } = require("node:fs");
const { createRunner } = require("edbc-apply-date");

async function main([rules]) {
  const lines = readFileSync("histories.ndjson", "utf8").trim().split("\n");
  const records = lines.map((line) => JSON.parse(line));
  const runner = await createRunner({ rules });
  for await (const result of runner.determineAll(records, { history: true })) console.log(JSON.stringify(result));
}

main(process.argv.slice(2));
