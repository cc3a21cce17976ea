// The nightly job for the tables in tables.sql. It takes the four steps of docs/history.md.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { createRunner } from "edbc-apply-date";
import pg from "pg";

const USAGE = "Usage: node nightly.mjs FROZEN_FILE [FIRST_MONTH]. FIRST_MONTH is YYYY-MM, and last month or earlier.";
const CASES_PER_BATCH = 500;
const { version } = createRequire(import.meta.url)("edbc-apply-date/package.json");
const [frozenFile, earlierMonth, ...extra] = process.argv.slice(2);
const db = new pg.Client();
const counts = { histories: 0, unanswered: 0, amounts: 0, notices: 0 };

// Swedish dates are written YYYY-MM-DD.
const today = () => new Date().toLocaleDateString("sv-SE", { timeZone: "America/Los_Angeles" });

function addMonths(month, count) {
  const date = new Date(`${month}-01T00:00Z`);
  date.setUTCMonth(date.getUTCMonth() + count);
  return date.toISOString().slice(0, 7);
}

/** Last month, this month and the next. Timely proof of a drop can reach back a month. */
function monthsToRun(night) {
  const lastMonth = addMonths(night.slice(0, 7), -1);
  const months = [earlierMonth ?? lastMonth];
  if (!/^\d{4}-(0[1-9]|1[0-2])$/.test(months[0]) || months[0] > lastMonth) throw new Error(USAGE);
  while (months.at(-1) < addMonths(lastMonth, 2)) months.push(addMonths(months.at(-1), 1));
  return months;
}

async function runMonth(runner, caseIds, month, night) {
  // 1. Send each history whole.
  const { rows } = await db.query("SELECT * FROM histories($1, $2, $3)", [caseIds, `${month}-01`, night]);
  const sent = rows.flatMap(({ records }) => records);
  const answers = [];
  for await (const result of runner.determineAll(sent, { history: true })) answers.push(result);
  await db.query(
    `INSERT INTO change_result
     SELECT (result->>'id')::bigint, $2, result - 'runDate' - 'line' FROM jsonb_array_elements($1) result
     ON CONFLICT (change_id, benefit_month) DO UPDATE SET result = excluded.result
     WHERE change_result.result <> excluded.result`,
    [JSON.stringify(answers), `${month}-01`],
  );

  const amounts = [];
  const cutMonths = [];
  for (const { key, authorized, budgeted, records } of rows) {
    // 2. Read the last row. A history with an error, or with no amount, leaves the budget as it is.
    const results = answers.splice(0, records.length);
    const { noticedAmount: amount, ruleSet } = results.at(-1);
    counts.histories++;
    if (results.some(({ status }) => status === "error") || amount === null) {
      counts.unanswered++;
      continue;
    }

    // 3. Authorize the month on that amount. If it is above the budget that was sent, one notice is owed.
    const isCut = budgeted !== null && amount > budgeted;
    if (amount !== authorized) {
      amounts.push({ ...key, amount, notice_owed: isCut, night, records, results, rule_set: ruleSet, version });
      counts.amounts++;
      if (isCut) counts.notices++;
    }

    // 4. Store each row's noticeGivenFor, if it is earlier than any stored.
    for (const { id, noticeGivenFor } of results) {
      if (noticeGivenFor) cutMonths.push({ change_id: id, notice_given_for: `${noticeGivenFor}-01` });
    }
  }

  const columns =
    "case_id, program, source_id, benefit_month, amount, notice_owed, night, records, results, rule_set, version";
  await db.query(
    `INSERT INTO authorized_amount (${columns}) SELECT ${columns} FROM jsonb_populate_recordset(NULL::authorized_amount, $1)`,
    [JSON.stringify(amounts)],
  );
  await db.query(
    `INSERT INTO cut_month SELECT * FROM jsonb_populate_recordset(NULL::cut_month, $1)
     ON CONFLICT (change_id) DO UPDATE SET notice_given_for = excluded.notice_given_for
     WHERE excluded.notice_given_for < cut_month.notice_given_for`,
    [JSON.stringify(cutMonths)],
  );
}

async function runNight() {
  if (!frozenFile || extra.length > 0) throw new Error(USAGE);
  const runner = await createRunner({ rules: frozenFile, input: "flexible" });
  const frozenText = await readFile(frozenFile, "utf8").catch(() => "");
  if (!frozenText.includes('"frozen"')) throw new Error(`${frozenFile} is not a frozen file. Run apply-date freeze.`);
  if (!frozenText.includes('"shipped-no-longer-anticipated"')) {
    console.error(`Warning: ${frozenFile} has no rule for a withdrawn raise, so it counts one. See docs/upgrading.md.`);
  }

  await db.connect();
  // The snapshot is taken at the first query. Locking before that makes a second run wait, and then see this one's rows.
  await db.query("BEGIN ISOLATION LEVEL REPEATABLE READ; LOCK authorized_amount IN SHARE ROW EXCLUSIVE MODE");
  // On tables that were just loaded, PostgreSQL would spend longer compiling each query than running it.
  await db.query("SET LOCAL jit = off");
  const night = today();
  const months = monthsToRun(night);
  await db.query("DECLARE cases CURSOR FOR SELECT DISTINCT case_id FROM income_source ORDER BY case_id");
  for (;;) {
    const { rows } = await db.query(`FETCH ${CASES_PER_BATCH} FROM cases`);
    if (rows.length === 0) break;
    const caseIds = rows.map((row) => row.case_id);
    for (const month of months) await runMonth(runner, caseIds, month, night);
  }
  if (today() !== night)
    throw new Error(`The run went past midnight, so no notice can be mailed on ${night}. Run it again.`);
  await db.query("COMMIT");
  console.log(JSON.stringify({ night, months, ...counts }));
}

// A lost connection also fails the next query, which reports it.
db.on("error", () => {});
try {
  await runNight();
} catch (error) {
  console.error(`The job failed: ${error.message || error.code}`);
  process.exitCode = 1;
} finally {
  await db.end();
}
