// A program written against the second release. It passes its rules as an object. Usage: node client.cjs BASE
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { ApplyDateError, createRunner } = require("edbc-apply-date");

const read = (name) => readFileSync(join(__dirname, name), "utf8");

async function main(base) {
  const records = read("records.ndjson").trim().split("\n").map((line) => JSON.parse(line));
  const rules = { ...JSON.parse(read("variant.json")), extends: base };
  const runner = await createRunner({ rules });
  const events = { determination: 0, rejection: 0 };
  for (const event of Object.keys(events)) runner.on(event, () => events[event]++);

  // The calls work apart from their runner.
  const { determine, determineAll, explain } = runner;
  for await (const result of determineAll(records)) console.log(JSON.stringify(result));
  const sweep = runner.sweep(records, { runDate: "2020-02-20" });
  for await (const result of sweep) console.log(JSON.stringify(result));
  console.log(JSON.stringify(await determine(records[0], { runDate: "2020-02-25", benefitMonth: "2020-03" })));

  const { outcome, rule, criteria, steps, missed } = await explain(records.at(-1));
  const shapes = criteria.map((criterion) => [criterion.met, Object.keys(criterion)]);
  const explained = [outcome, rule, shapes, steps.map(({ fact }) => fact), missed.map((each) => each.rule)];
  const refused = await createRunner({ rules: { ...rules, parameters: { ...rules.parameters, noticeDays: "ten" } } }).catch(
    (error) => error instanceof ApplyDateError && [error.kind, error.faults.map(({ code, place }) => [code, place.path])],
  );
  console.log(JSON.stringify({ sweep: sweep.summary(), events, explained, refused }));
}

main(process.argv[2]);
