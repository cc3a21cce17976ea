-- Loads the tables of tables.sql from those of the jobs in 0.4. docs/upgrading.md has the steps before and after.
BEGIN;

CREATE TEMPORARY TABLE loaded ON COMMIT DROP AS
SELECT row_number() OVER (ORDER BY begin_date, report_date, id) AS new_id, *,
  jsonb_build_object('case_id', trim(case_id), 'program', trim(program), 'source_id', trim(source_id)) AS key
FROM old.income_change;

INSERT INTO income_source
SELECT DISTINCT ON (key) trim(case_id), trim(program), trim(source_id), coalesce(previous_amount, 0)
FROM loaded ORDER BY key, new_id;

-- A blank end and a blank type are filled in as the shipped rules fill them.
INSERT INTO period
SELECT trim(case_id), trim(program), period_start, coalesce(max(period_end), period_start + interval '5 months'),
  coalesce(max(period_type), CASE
    WHEN coalesce(max(initial_authorization_date) >= period_start, bool_or(change_reason = 'Intake')) THEN 'intake'
    ELSE 'ongoing' END),
  max(initial_authorization_date)
FROM loaded GROUP BY trim(case_id), trim(program), period_start;

-- Going through JSON copies every column that both tables have, including your own.
INSERT INTO income_change OVERRIDING SYSTEM VALUE
SELECT copy.* FROM loaded,
  jsonb_populate_record(NULL::income_change, to_jsonb(loaded) || key || jsonb_build_object('id', new_id)) copy;
SELECT setval(pg_get_serial_sequence('income_change', 'id'), max(id)) FROM income_change;

INSERT INTO cut_month SELECT new_id, (notice_given_for || '-01')::date FROM loaded WHERE notice_given_for IS NOT NULL;

-- Each month's amount is that of its history's last row, on the latest night that had an answer.
-- If your system paid on anything else, load what it paid on in place of this.
INSERT INTO authorized_amount (case_id, program, source_id, benefit_month, amount)
SELECT DISTINCT ON (key, month) key->>'case_id', key->>'program', key->>'source_id', (month || '-01')::date, amount
FROM (
  SELECT key, month, night, (array_agg("noticedAmount" ORDER BY new_id DESC))[1] AS amount
  FROM loaded JOIN old.result USING (id)
  GROUP BY key, month, night HAVING bool_and("noticedAmount" IS NOT NULL)
) answered
ORDER BY key, month, night DESC;

COMMIT;
