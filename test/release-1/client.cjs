// A program written against the first release. Usage: node client.cjs RULES
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { ApplyDateError, createRunner } = require("edbc-apply-date");

async function main(rules) {
  const lines = readFileSync(join(__dirname, "records.ndjson"), "utf8").trim().split("\n");
  const records = lines.map((line) => JSON.parse(line));
  const runner = await createRunner({ rules });
  const events = { determination: 0, rejection: 0 };
  for (const event of Object.keys(events)) runner.on(event, () => events[event]++);

  for await (const result of runner.determineAll(records)) console.log(JSON.stringify(result));
  const sweep = runner.sweep(records, { runDate: "2020-02-20" });
  for await (const result of sweep) console.log(JSON.stringify(result));
  console.log(JSON.stringify(await runner.determine(records[0], { runDate: "2020-02-25", benefitMonth: "2020-03" })));
  const { outcome, rule, criteria, steps, missed } = await runner.explain(records[0]);
  const explained = [outcome, rule.name, criteria.map(({ met }) => met), steps.map(({ fact }) => fact), missed.length];
  const refused = await createRunner({ rules: "none" }).catch((error) => error instanceof ApplyDateError && error.kind);
  console.log(JSON.stringify({ sweep: sweep.summary(), events, explained, refused }));
}

main(process.argv[2]);
