import { createRunner } from "edbc-apply-date";
import pg from "pg";

const MAX_ERRORS = 100;
const [runDate, benefitMonth] = process.argv.slice(2);
const runner = await createRunner({ rules: "frozen.json", input: "flexible" });
const db = new pg.Client();

async function* changes() {
  await db.query("DECLARE changes CURSOR FOR SELECT * FROM nightly_input");
  for (;;) {
    const { rows } = await db.query("FETCH 1000 FROM changes");
    if (rows.length === 0) return;
    yield* rows.map((row) => row.change);
  }
}

const insert = (rows) =>
  db.query("INSERT INTO new_result SELECT * FROM json_populate_recordset(NULL::new_result, $1)", [JSON.stringify(rows)]);

await db.connect();
try {
  await db.query("BEGIN");
  const rows = [];
  let errorCount = 0;
  for await (const { warnings, errors, ...result } of runner.determineAll(changes(), { runDate, benefitMonth, history: true })) {
    if (errors && ++errorCount > MAX_ERRORS) throw new Error(`Over ${MAX_ERRORS} records are errors. Nothing was stored.`);
    rows.push({ ...result, warnings: warnings?.join(";") || null, errors: errors?.map((e) => e.message).join(" ") });
    if (rows.length === 1000) await insert(rows.splice(0));
  }
  await insert(rows);
  await db.query("CALL store_results($1, $2)", [runDate, benefitMonth]);
  await db.query("COMMIT");
} finally {
  await db.end();
}
