-- The tables of nightly.mjs. docs/batch.md says how to run it.

-- The runner takes "job" and "job " for one source, and "NULL" for none. So a key may be neither.
CREATE DOMAIN history_key AS text CHECK (
  VALUE !~* '^(null|\(null\)|n/a|\\n|)$|^[\s\u00a0]|[\s\u00a0]$'
  AND (getdatabaseencoding() <> 'UTF8' OR VALUE IS NORMALIZED)
);
CREATE DOMAIN program_code AS text CHECK (VALUE IN ('CF', 'CW', 'RCA', 'GR', 'CAPI', 'MC'));

-- Workers write these three. The job only reads them.

CREATE TABLE income_source (
  case_id history_key,
  program program_code,
  source_id history_key,
  -- What the budget held before the first of its changes: 0 for a new source.
  opening_amount numeric(12, 2) NOT NULL,
  PRIMARY KEY (case_id, program, source_id)
);

-- Add a period together with its application or period report. If two hold a month, the later one counts.
CREATE TABLE period (
  case_id history_key,
  program program_code,
  period_start date,
  period_end date NOT NULL CHECK (period_end >= period_start),
  period_type text NOT NULL CHECK (period_type IN ('intake', 'ongoing')),
  -- In an intake period, nothing has been issued until this day has passed. Until then the household is an applicant.
  initial_authorization_date date,
  PRIMARY KEY (case_id, program, period_start)
);

-- Each column is sent as the record's field of that name. Add one for any field of your own.
CREATE TABLE income_change (
  -- This is also the order of entry.
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  case_id history_key NOT NULL,
  program program_code NOT NULL,
  source_id history_key NOT NULL,
  change_reason text,
  report_date date,
  verified_date date,
  begin_date date,
  new_amount numeric(12, 2),
  no_longer_anticipated boolean,
  over_irt boolean,
  household_income numeric(12, 2),
  irt numeric(12, 2),
  household_size integer,
  period_required boolean,
  prior_apply_date date,
  prior_apply_reason text,
  -- Only calfresh-2026 reads these.
  info_source text,
  cash_aid_changed boolean,
  has_irt boolean,
  expected_to_continue boolean,
  proof_required boolean,
  known_date date,
  FOREIGN KEY (case_id, program, source_id) REFERENCES income_source
);
CREATE INDEX ON income_change (case_id, program, source_id);

-- The job writes these three. They have no foreign keys, so that the job never holds up a worker's edit.

-- A row is added when a month is first authorized, and whenever its amount changes.
CREATE TABLE authorized_amount (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  case_id history_key NOT NULL,
  program program_code NOT NULL,
  source_id history_key NOT NULL,
  benefit_month date NOT NULL CHECK (extract(day FROM benefit_month) = 1),
  amount numeric(12, 2) NOT NULL,
  -- The rest may be left out of a row that you load before the first night.
  notice_owed boolean NOT NULL DEFAULT false,
  night date,
  records jsonb,
  results jsonb,
  rule_set text,
  version text
);
CREATE INDEX ON authorized_amount (case_id, program, source_id, benefit_month, id);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE 'authorized_amount is only added to. Correct the change, and run the job.';
END $$;
CREATE TRIGGER only_added_to BEFORE UPDATE OR DELETE OR TRUNCATE ON authorized_amount EXECUTE FUNCTION refuse_change();

-- A source that is gone would never be run again, and its amounts would stand for good.
CREATE FUNCTION keep_source() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF (NEW.case_id, NEW.program, NEW.source_id) IS DISTINCT FROM (OLD.case_id, OLD.program, OLD.source_id) AND EXISTS (
    SELECT FROM authorized_amount WHERE (case_id, program, source_id) = (OLD.case_id, OLD.program, OLD.source_id)
  ) THEN
    RAISE 'This source has amounts, so it must keep its keys. If it is a mistake, set its amounts to 0, and run the job.';
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER kept_once_authorized AFTER UPDATE OR DELETE ON income_source FOR EACH ROW EXECUTE FUNCTION keep_source();

-- Each change's noticeGivenFor, which keeps its Apply Date still. It does not say that a notice was mailed.
CREATE TABLE cut_month (change_id bigint PRIMARY KEY, notice_given_for date NOT NULL);

CREATE TABLE change_result (change_id bigint, benefit_month date, result jsonb NOT NULL, PRIMARY KEY (change_id, benefit_month));

-- The mailer writes this one: a row for each notice_to_mail that it has sent.

CREATE TABLE notice_sent (authorized_amount_id bigint PRIMARY KEY REFERENCES authorized_amount, sent_on date NOT NULL);

-- If the month's amount has come down before its notice went out, the notice is for what is left of the cut, if anything is.
CREATE VIEW notice_to_mail AS
SELECT id, case_id, program, source_id, benefit_month, least(owed.amount, latest.amount) AS amount, night
FROM authorized_amount owed,
  LATERAL (
    SELECT amount FROM authorized_amount
    WHERE (case_id, program, source_id, benefit_month) = (owed.case_id, owed.program, owed.source_id, owed.benefit_month)
    ORDER BY id DESC LIMIT 1
  ) latest
WHERE notice_owed AND latest.amount > (records->0->>'budgeted_amount')::numeric
  AND NOT EXISTS (SELECT FROM notice_sent WHERE authorized_amount_id = id);

-- For looking things up.

CREATE VIEW current_amount AS
SELECT DISTINCT ON (case_id, program, source_id, benefit_month) *
FROM authorized_amount
ORDER BY case_id, program, source_id, benefit_month, id DESC;

CREATE VIEW latest_result AS
SELECT id AS change_id, case_id, program, source_id, benefit_month, result->>'status' AS status,
  (result->>'applyDate')::date AS apply_date, result->>'applyReason' AS apply_reason, result->>'nextStep' AS next_step
FROM income_change,
  LATERAL (SELECT * FROM change_result WHERE change_id = id ORDER BY benefit_month DESC LIMIT 1) latest;

CREATE VIEW problem AS
SELECT case_id, program, source_id, change_id, benefit_month, kind, message
FROM income_change JOIN change_result ON change_id = id,
  LATERAL (
    SELECT 'error', error->>'message' FROM jsonb_array_elements(result->'errors') error
    UNION ALL SELECT 'warning', code FROM jsonb_array_elements_text(result->'warnings') code
  ) found (kind, message)
UNION ALL
SELECT case_id, program, source_id, NULL, NULL, 'error', 'This source has no change, so it is not run. Enter one.'
FROM income_source
WHERE NOT EXISTS (
  SELECT FROM income_change change
  WHERE (change.case_id, change.program, change.source_id) = (income_source.case_id, income_source.program, income_source.source_id)
)
UNION ALL
SELECT case_id, program, source_id, NULL, benefit_month, 'error', 'The notice of this cut was not mailed on the day of its run.'
FROM notice_to_mail WHERE night < (now() AT TIME ZONE 'America/Los_Angeles')::date
UNION ALL
SELECT case_id, program, NULL, NULL, NULL, 'warning', 'This household is still an applicant, and so gets no notice. Was it approved?'
FROM period WHERE period_type = 'intake' AND initial_authorization_date IS NULL AND period_start < now() - interval '2 months';

-- Step 1: what to send for these cases and this month, one history to a row.
-- JSON writes a date as YYYY-MM-DD, whatever the server's DateStyle.
CREATE FUNCTION histories(case_ids text[], month date, run_date date)
RETURNS TABLE (key jsonb, authorized jsonb, budgeted jsonb, records jsonb) LANGUAGE sql STABLE AS $$
  SELECT to_jsonb(source) - 'opening_amount' || jsonb_build_object('benefit_month', month),
    to_jsonb(CASE WHEN latest.benefit_month = month THEN latest.amount END), to_jsonb(budget.amount), sent.records
  FROM income_source source
  CROSS JOIN LATERAL (
    SELECT * FROM period
    WHERE (case_id, program) = (source.case_id, source.program)
      AND period_start < month + interval '1 month' AND month <= period_end
    ORDER BY period_start DESC LIMIT 1
  ) period
  LEFT JOIN LATERAL (
    SELECT benefit_month, amount FROM authorized_amount
    WHERE (case_id, program, source_id) = (source.case_id, source.program, source.source_id) AND benefit_month <= month
    ORDER BY benefit_month DESC, id DESC LIMIT 1
  ) latest ON true
  -- An applicant has no budget.
  LEFT JOIN LATERAL (
    SELECT coalesce(latest.amount, opening_amount) AS amount
    WHERE period_type = 'ongoing' OR initial_authorization_date < run_date
  ) budget ON true
  JOIN LATERAL (
    SELECT jsonb_agg(jsonb_strip_nulls(to_jsonb(change) || to_jsonb(period)) || jsonb_build_object(
      'run_date', run_date, 'benefit_month', month, 'previous_amount', opening_amount, 'budgeted_amount', budget.amount,
      'notice_given_for', (SELECT notice_given_for FROM cut_month WHERE change_id = change.id)
    ) ORDER BY begin_date, id) AS records
    FROM income_change change
    WHERE (case_id, program, source_id) = (source.case_id, source.program, source.source_id)
  ) sent ON sent.records IS NOT NULL
  WHERE source.case_id = ANY (case_ids)
  ORDER BY source.case_id, source.program, source.source_id
$$;
