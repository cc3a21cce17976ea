// A sample host: the nightly job for the tables in tables.sql. docs/sample-host.md says how to run it.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { createRunner } from "edbc-apply-date";
import pg from "pg";
import { readHouseholds, startNight, storePlans } from "./database.mjs";
import { addMonths, monthOf } from "./household.mjs";
import { problemsOf } from "./problems.mjs";
import { planNight } from "./steps.mjs";

/** With more than 27 days of notice, make this 2. */
const MONTHS_AHEAD = 1;
const TRIES = 3;
/** PostgreSQL's code for a clash with another transaction, as when a worker renames a source during its first run. */
const SERIALIZATION_FAILURE = "40001";
const USAGE = "Usage: node nightly.mjs FROZEN_FILE [FIRST_MONTH]. FIRST_MONTH is YYYY-MM, and last month or earlier.";

const { version } = createRequire(import.meta.url)("edbc-apply-date/package.json");
const [frozenFile, earlierMonth, ...extra] = process.argv.slice(2);
const db = new pg.Client();

function today() {
  const format = { timeZone: "America/Los_Angeles", year: "numeric", month: "2-digit", day: "2-digit" };
  const [month, day, year] = new Date().toLocaleDateString("en-US", format).split("/");
  return `${year}-${month}-${day}`;
}

/** From last month on, since timely verification of a drop can reach back a month. */
function monthsToRun(night) {
  const lastMonth = addMonths(monthOf(night), -1);
  const months = [earlierMonth ? `${earlierMonth}-01` : lastMonth];
  if (!/^\d{4}-(0[1-9]|1[0-2])-01$/.test(months[0]) || months[0] > lastMonth) throw new Error(USAGE);
  while (months.at(-1) < addMonths(monthOf(night), MONTHS_AHEAD)) months.push(addMonths(months.at(-1), 1));
  return months;
}

async function loadRules() {
  const runner = await createRunner({ rules: frozenFile, input: "flexible" });
  const text = await readFile(frozenFile, "utf8").catch(() => "");
  const [, hash] = /"frozen":\s*"(\w+)"/.exec(text) ?? [];
  if (!hash) throw new Error(`${frozenFile} is not a frozen file. Run apply-date freeze.`);
  if (!text.includes('"shipped-no-longer-anticipated"')) {
    console.error(`Warning: ${frozenFile} has no rule for a withdrawn raise, so it counts one. See docs/upgrading.md.`);
  }
  return { runner, hash };
}

async function runNight({ runner, hash }) {
  const night = today();
  const months = monthsToRun(night);
  const counts = { histories: 0, unanswered: 0, amounts: 0, notices: 0, lapsed: await startNight(db, night) };
  for await (const households of readHouseholds(db, months[0])) {
    const plans = await planNight(runner, households, months, night);
    for (const plan of plans) plan.problems = problemsOf(plan, months, night);
    const { amounts, notices } = await storePlans(db, plans, night, { rule_set: hash, version });
    const histories = plans.flatMap(({ runs }) =>
      runs.flatMap((run) => run.histories.filter(({ records }) => records.length > 0)),
    );
    counts.histories += histories.length;
    counts.unanswered += histories.filter(({ noticed }) => noticed === null).length;
    counts.amounts += amounts;
    counts.notices += notices;
  }
  if (today() !== night)
    throw new Error(`The run went past midnight, so no notice can be mailed on ${night}. Run it again.`);
  await db.query("COMMIT");
  return { night, months: months.map((month) => month.slice(0, 7)), ...counts };
}

async function runWithRetries(rules, triesLeft) {
  try {
    return await runNight(rules);
  } catch (error) {
    if (error.code !== SERIALIZATION_FAILURE || triesLeft === 1) throw error;
    await db.query("ROLLBACK");
    return runWithRetries(rules, triesLeft - 1);
  }
}

// A lost connection also fails the next query, which reports it.
db.on("error", () => {});
try {
  if (!frozenFile || extra.length > 0) throw new Error(USAGE);
  const rules = await loadRules();
  await db.connect();
  console.log(JSON.stringify(await runWithRetries(rules, TRIES)));
} catch (error) {
  console.error(`The job failed: ${error.message || error.code}`);
  process.exitCode = 1;
} finally {
  await db.end();
}
