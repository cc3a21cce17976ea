// Reads households from the tables of tables.sql, and writes what steps.mjs has planned.
import { createHash } from "node:crypto";

const HOUSEHOLDS_PER_BATCH = 250;

// JSON writes a date as YYYY-MM-DD, whatever the server's DateStyle. Each column of a worker's table is named with its
// table, so that one which a user adds can hide nothing.
const HOUSEHOLDS = `
SELECT household.case_id, household.program,
  to_json(ARRAY(
    SELECT to_json(period.*) FROM period
    WHERE (period.case_id, period.program) = (household.case_id, household.program) ORDER BY period.period_start
  )) AS periods,
  to_json(ARRAY(
    SELECT to_json(run.*) FROM first_run run WHERE (run.case_id, run.program) = (household.case_id, household.program)
  )) AS first_runs,
  to_json(ARRAY(
    SELECT json_build_object('id', notice.id, 'digest', notice.digest) FROM notice JOIN notice_to_mail USING (id)
    WHERE (notice.case_id, notice.program) = (household.case_id, household.program)
  )) AS waiting_notices,
  to_json(ARRAY(
    SELECT json_build_object(
      'columns', source.*,
      'starting_amount', (
        SELECT start.amount FROM starting_amount start
        WHERE (start.case_id, start.program, start.source_id) = (source.case_id, source.program, source.source_id)
      ),
      'changes', ARRAY(
        SELECT json_build_object(
          'columns', change.*,
          'notice_given_for', (SELECT cut.notice_given_for FROM current_cut_month cut WHERE cut.change_id = change.id)
        ) FROM income_change change
        WHERE (change.case_id, change.program, change.source_id) = (source.case_id, source.program, source.source_id)
        ORDER BY change.begin_date, change.id
      ),
      'amounts', ARRAY(
        SELECT json_build_object(
          'benefit_month', paid.benefit_month, 'amount', paid.amount, 'night', paid.night, 'is_for_applicant', paid.is_for_applicant
        ) FROM effective_amount paid
        WHERE (paid.case_id, paid.program, paid.source_id) = (source.case_id, source.program, source.source_id)
        ORDER BY paid.benefit_month, paid.id
      ),
      'digests', (
        SELECT json_object_agg(answer.benefit_month, answer.digest ORDER BY answer.id) FROM answer
        WHERE (answer.case_id, answer.program, answer.source_id) = (source.case_id, source.program, source.source_id)
          AND answer.benefit_month >= $1
      )
    ) FROM income_source source
    WHERE (source.case_id, source.program) = (household.case_id, household.program) ORDER BY source.source_id
  )) AS sources
FROM (
  SELECT period.case_id, period.program FROM period
  UNION SELECT source.case_id, source.program FROM income_source source
  UNION SELECT waiting.case_id, waiting.program FROM notice_to_mail waiting
  ORDER BY 1, 2
) household`;

/** Starts the night's one transaction. Gives how many notices have missed their day. */
export async function startNight(db, night) {
  // The snapshot is taken at the first query. Locking before that makes a second run, or the mailer's mark, take turns with this one.
  await db.query("BEGIN ISOLATION LEVEL REPEATABLE READ; LOCK notice IN EXCLUSIVE MODE");
  // A plan that is made while a table is still small must not scan it once the night has filled it.
  await db.query("SET LOCAL enable_seqscan = off; SET LOCAL jit = off");
  await db.query("DELETE FROM found_problem");
  const { rowCount } = await db.query(
    "UPDATE notice SET ended = 'lapsed' WHERE id IN (SELECT id FROM notice_to_mail WHERE night <> $1)",
    [night],
  );
  return rowCount;
}

export async function* readHouseholds(db, firstMonth) {
  await db.query(`DECLARE households CURSOR FOR ${HOUSEHOLDS}`, [firstMonth]);
  for (;;) {
    const { rows } = await db.query(`FETCH ${HOUSEHOLDS_PER_BATCH} FROM households`);
    if (rows.length === 0) return;
    yield rows;
  }
}

/** Adds rows whose keys are the table's columns. */
async function insert(db, table, rows) {
  if (rows.length === 0) return;
  const columns = [...new Set(rows.flatMap(Object.keys))].join();
  const sql = `INSERT INTO ${table} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${table}, $1)`;
  await db.query(sql, [JSON.stringify(rows)]);
}

const digestOf = (value) => createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 22);

/** If tonight's notices are already waiting, with the same rows behind them, they stand. Any other is withdrawn. */
function sortNotices({ household, runs, amounts, cutMonths }) {
  const notices = runs.flatMap(({ notice }) => notice ?? []);
  for (const notice of notices) {
    const rows = [...amounts, ...cutMonths].filter(({ waits_for }) => waits_for.includes(notice));
    notice.digest = digestOf([notice, rows.map(({ waits_for, ...row }) => row)]);
  }
  const waiting = household.waiting_notices;
  const isWaiting = (notice) => waiting.some(({ digest }) => digest === notice.digest);
  const stand = notices.length === waiting.length && notices.every(isWaiting);
  return stand ? { added: [], withdrawn: [] } : { added: notices, withdrawn: waiting };
}

/** The digest leaves out what changes with the run date or the budget alone, so that a quiet night adds no row. */
function answerRows({ runs }, newAmounts) {
  return runs.flatMap(({ month, period, histories }) =>
    histories.flatMap(({ source, sourceId, records, results, amount }) => {
      const digest = digestOf([
        amount,
        records.map(({ run_date, budgeted_amount, notice_given_for, ...entry }) => entry),
        results.map((each) => [
          each.status,
          each.applyDate,
          each.rule,
          each.countedAmount,
          each.warnings,
          each.ruleSet,
        ]),
      ]);
      const hasNewAmount = newAmounts.some((row) => row.source_id === sourceId && row.benefit_month === month);
      if (records.length === 0 || (digest === source.digests?.[month] && !hasNewAmount)) return [];
      return [
        { source_id: sourceId, benefit_month: month, period_start: period.period_start, records, results, digest },
      ];
    }),
  );
}

/** Gives how many amounts and notices it added. `decidedBy` has the columns rule_set and version. */
export async function storePlans(db, plans, night, decidedBy) {
  const rows = {
    notice: [],
    first_run: [],
    starting_amount: [],
    authorized_amount: [],
    cut_month: [],
    answer: [],
    found_problem: [],
  };
  const withdrawnIds = [];
  // The lock on the table makes this safe.
  let lastId = Number((await db.query("SELECT max(id) FROM notice")).rows[0].max);
  for (const plan of plans) {
    const { case_id, program } = plan.household;
    const add = (table, some, more) => rows[table].push(...some.map((row) => ({ case_id, program, ...row, ...more })));
    const { added, withdrawn } = sortNotices(plan);
    withdrawnIds.push(...withdrawn.map(({ id }) => id));
    for (const notice of added) notice.id = ++lastId;
    // The rows behind a notice that stands are in the tables already.
    const newAmong = (some) =>
      some
        .filter(({ waits_for }) => waits_for.every((notice) => added.includes(notice)))
        .map((row) => ({ ...row, waits_for: row.waits_for.map(({ id }) => id) }));
    const amounts = newAmong(plan.amounts);
    add("notice", added, { night });
    add("first_run", plan.firstRuns);
    add("starting_amount", plan.startingAmounts);
    add("authorized_amount", amounts, { night });
    add("answer", answerRows(plan, amounts), { night, ...decidedBy });
    add("found_problem", plan.problems);
    rows.cut_month.push(...newAmong(plan.cutMonths));
  }
  await db.query("UPDATE notice SET ended = 'withdrawn' WHERE id = ANY ($1)", [withdrawnIds]);
  for (const table of Object.keys(rows)) await insert(db, table, rows[table]);
  return { amounts: rows.authorized_amount.length, notices: rows.notice.length };
}
