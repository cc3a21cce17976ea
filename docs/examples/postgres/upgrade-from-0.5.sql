-- Takes the tables of 0.5 to those of tables.sql, all or nothing. Run it with psql -f, beside tables.sql.
-- The workers' three tables stay where they are. The job's old tables are kept whole, in the schema old_0_5.
\set ON_ERROR_STOP on
BEGIN;

CREATE SCHEMA old_0_5;
DROP VIEW problem, latest_result, current_amount;
DROP FUNCTION histories, keep_source CASCADE;
ALTER VIEW notice_to_mail SET SCHEMA old_0_5;
ALTER TABLE authorized_amount SET SCHEMA old_0_5;
ALTER TABLE cut_month SET SCHEMA old_0_5;
ALTER TABLE change_result SET SCHEMA old_0_5;
ALTER TABLE notice_sent SET SCHEMA old_0_5;

\ir tables.sql

-- 0.5 took some keys that the runner misreads, such as one that ends in a narrow space. Each is put in brackets.
CREATE FUNCTION pg_temp.usable(key text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  RETURN key::history_key;
EXCEPTION WHEN check_violation THEN
  RAISE WARNING 'The key "%" is now "[%]".', key, key;
  RETURN '[' || key || ']';
END $$;
CREATE TEMPORARY TABLE new_key ON COMMIT DROP AS
SELECT old, new FROM (
  SELECT source.case_id::text FROM income_source source UNION SELECT source.source_id FROM income_source source
  UNION SELECT period.case_id FROM period
) keys (old), pg_temp.usable(old) new WHERE new <> old;
CREATE FUNCTION pg_temp.renamed(key text) RETURNS text LANGUAGE sql STABLE AS $$
  SELECT coalesce((SELECT new FROM new_key WHERE old = key), key)
$$;
WITH sources AS (
  UPDATE income_source SET case_id = pg_temp.renamed(case_id), source_id = pg_temp.renamed(source_id)
  WHERE case_id IN (SELECT old FROM new_key) OR source_id IN (SELECT old FROM new_key)
), changes AS (
  UPDATE income_change SET case_id = pg_temp.renamed(case_id), source_id = pg_temp.renamed(source_id)
  WHERE case_id IN (SELECT old FROM new_key) OR source_id IN (SELECT old FROM new_key)
)
UPDATE period SET case_id = pg_temp.renamed(case_id) WHERE case_id IN (SELECT old FROM new_key);

CREATE TEMPORARY TABLE old_amount ON COMMIT DROP AS
SELECT id, pg_temp.renamed(case_id) AS case_id, program::text, pg_temp.renamed(source_id) AS source_id, benefit_month, amount,
  notice_owed, night, sent_on, records, results, rule_set, version, (records->0->>'budgeted_amount')::numeric AS budget,
  id IN (SELECT id FROM old_0_5.notice_to_mail) AS is_still_to_mail
FROM old_0_5.authorized_amount LEFT JOIN old_0_5.notice_sent ON authorized_amount_id = id;
CREATE INDEX ON old_amount (case_id, program, source_id);
ANALYZE old_amount;

-- Each notice keeps its id. One that was never mailed lapses.
INSERT INTO notice (id, case_id, program, benefit_month, amounts, night, ended)
SELECT id, case_id, program, benefit_month,
  jsonb_build_array(jsonb_build_object('source_id', source_id, 'before', budget, 'after', amount)),
  coalesce(sent_on, night, benefit_month), CASE WHEN sent_on IS NULL THEN 'lapsed' END
FROM old_amount WHERE notice_owed OR sent_on IS NOT NULL;
INSERT INTO notice_sent SELECT id, sent_on FROM old_amount WHERE sent_on IS NOT NULL;

-- Its cut lapses with it. So do the later rows that carried the cut on, until a notice was mailed.
CREATE TEMPORARY TABLE lapsed ON COMMIT DROP AS
SELECT later.id, cut.id AS notice_id
FROM old_amount cut JOIN old_amount later USING (case_id, program, source_id)
WHERE cut.notice_owed AND cut.sent_on IS NULL AND (
  later.id = cut.id OR (
    cut.is_still_to_mail AND later.id > cut.id AND later.benefit_month >= cut.benefit_month
    AND later.amount > cut.budget AND later.budget > cut.budget
    AND NOT EXISTS (
      SELECT FROM old_amount mailed
      WHERE (mailed.case_id, mailed.program, mailed.source_id) = (cut.case_id, cut.program, cut.source_id)
        AND mailed.sent_on IS NOT NULL AND mailed.id BETWEEN cut.id AND later.id AND mailed.benefit_month <= later.benefit_month
    )
  )
);
CREATE INDEX ON lapsed (id);

-- Amounts whose source is gone stay in old_0_5 alone, so that they are not counted twice.
INSERT INTO authorized_amount OVERRIDING SYSTEM VALUE
SELECT old.id, old.case_id, old.program, old.source_id, old.benefit_month, old.amount, old.night,
  ARRAY(SELECT notice_id FROM lapsed WHERE lapsed.id = old.id)
FROM old_amount old JOIN income_source USING (case_id, program, source_id);
SELECT setval(pg_get_serial_sequence('authorized_amount', 'id'), max(id)) FROM old_amount;

-- A change's month lapses too, if it was stored with a cut that was never mailed.
INSERT INTO cut_month
SELECT stored.change_id, stored.notice_given_for, ARRAY(
  SELECT cut.id FROM income_change change JOIN old_amount cut USING (case_id, program, source_id)
  WHERE change.id = stored.change_id AND cut.is_still_to_mail AND cut.benefit_month = stored.notice_given_for
    AND NOT EXISTS (
      SELECT FROM old_amount mailed
      WHERE (mailed.case_id, mailed.program, mailed.source_id, mailed.benefit_month) = (cut.case_id, cut.program, cut.source_id, cut.benefit_month)
        AND mailed.sent_on IS NOT NULL AND mailed.records @> jsonb_build_array(jsonb_build_object('id', change.id))
    )
) FROM old_0_5.cut_month stored;

-- What was sent for each amount keeps that amount's id. Each change's latest results follow, with no records.
INSERT INTO answer OVERRIDING SYSTEM VALUE
SELECT id, case_id, program, source_id, benefit_month, (records->0->>'period_start')::date, night, records, results, rule_set, version
FROM old_amount WHERE results IS NOT NULL;
SELECT setval(pg_get_serial_sequence('answer', 'id'), max(id)) FROM old_amount;
INSERT INTO answer (case_id, program, source_id, benefit_month, period_start, results)
SELECT change.case_id, change.program, change.source_id, stored.benefit_month, (
    SELECT max(period.period_start) FROM period
    WHERE (period.case_id, period.program) = (change.case_id, change.program)
      AND period.period_start < stored.benefit_month + interval '1 month' AND stored.benefit_month <= period.period_end
  ), jsonb_agg(stored.result ORDER BY change.begin_date, change.id)
FROM old_0_5.change_result stored JOIN income_change change ON change.id = stored.change_id
GROUP BY change.case_id, change.program, change.source_id, stored.benefit_month;

\ir after-loading.sql

-- An application that was entered after the old job's last night has not been run.
DELETE FROM first_run run USING period
WHERE (run.case_id, run.program, run.period_start) = (period.case_id, period.program, period.period_start)
  AND period.period_type = 'intake'
  AND EXISTS (SELECT FROM income_change change WHERE (change.case_id, change.program) = (run.case_id, run.program))
  AND NOT EXISTS (
    SELECT FROM answer WHERE (answer.case_id, answer.program, answer.period_start) = (run.case_id, run.program, run.period_start)
  );
COMMIT;
