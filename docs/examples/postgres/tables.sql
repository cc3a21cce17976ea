-- The tables of nightly.mjs. docs/sample-host.md says how to run it.

-- Workers write the first three tables, and the job only reads them. An upgrade finds them there, and keeps them.

DO $$ BEGIN
  CREATE DOMAIN history_key AS text;
  CREATE DOMAIN program_code AS text CHECK (VALUE IN ('CF', 'CW', 'RCA', 'GR', 'CAPI', 'MC'));
EXCEPTION WHEN duplicate_object THEN NULL;
END $$;

-- The runner takes "job" and "job " for one source, and "NULL" or "#N/A" for none. So a key may be none of those.
ALTER DOMAIN history_key ADD CONSTRAINT has_no_padding
  CHECK (VALUE !~ '[\s\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]$'
    AND VALUE !~ '^[\s\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]') NOT VALID;
ALTER DOMAIN history_key ADD CONSTRAINT is_no_word_for_a_blank
  CHECK (VALUE !~* '^(null|\(null\)|n/a|\\n|#n/a|#[a-z_/0]+[!?]|###+|)$') NOT VALID;
ALTER DOMAIN history_key ADD CONSTRAINT is_normalized
  CHECK (getdatabaseencoding() <> 'UTF8' OR VALUE IS NORMALIZED) NOT VALID;

CREATE TABLE IF NOT EXISTS income_source (
  case_id history_key,
  program program_code,
  source_id history_key,
  -- What the budget held before the first of its changes: 0 for a new source.
  opening_amount numeric(12, 2) NOT NULL,
  PRIMARY KEY (case_id, program, source_id)
);

-- Add a period together with its application or period report. If two hold a month, the later one counts.
CREATE TABLE IF NOT EXISTS period (
  case_id history_key,
  program program_code,
  period_start date,
  period_end date NOT NULL CHECK (period_end >= period_start),
  period_type text NOT NULL CHECK (period_type IN ('intake', 'ongoing')),
  -- The day on which the application was approved.
  initial_authorization_date date,
  PRIMARY KEY (case_id, program, period_start)
);

-- Each column is sent as the record's field of that name.
CREATE TABLE IF NOT EXISTS income_change (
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
CREATE INDEX IF NOT EXISTS income_change_case_id_program_source_id_idx ON income_change (case_id, program, source_id);

-- A notice of a cut. The job writes it, and the mailer marks it in notice_sent.

CREATE TABLE notice (
  id bigint PRIMARY KEY,
  case_id text NOT NULL,
  program text NOT NULL,
  benefit_month date NOT NULL,
  -- For each of the household's sources: its source_id, and its amounts before and after.
  amounts jsonb NOT NULL,
  night date NOT NULL,
  -- Why it can no longer be mailed. It lapsed if it missed its day, and was withdrawn if a second run changed it.
  ended text CHECK (ended IN ('lapsed', 'withdrawn')),
  mail_on date GENERATED ALWAYS AS (CASE WHEN ended IS NULL THEN night END) STORED,
  -- Tells whether a second run would write the same.
  digest text,
  UNIQUE (id, mail_on)
);
CREATE INDEX ON notice (case_id, program, night);

-- This key refuses a mark of any other day, and one of a notice that has ended. It also keeps a mailed notice from ending.
CREATE TABLE notice_sent (
  notice_id bigint PRIMARY KEY,
  sent_on date NOT NULL,
  CONSTRAINT mailed_on_the_day_of_its_run FOREIGN KEY (notice_id, sent_on) REFERENCES notice (id, mail_on)
);

CREATE VIEW notice_to_mail AS
SELECT id, case_id, program, benefit_month, amounts, night FROM notice
WHERE ended IS NULL AND NOT EXISTS (SELECT FROM notice_sent WHERE notice_id = id);

-- The job writes the rest. A row with notices in waits_for is in force once they have all been mailed.

-- A row is added when a month is first authorized, and whenever its amount changes.
CREATE TABLE authorized_amount (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  case_id text NOT NULL,
  program text NOT NULL,
  source_id text NOT NULL,
  benefit_month date NOT NULL CHECK (extract(day FROM benefit_month) = 1),
  amount numeric(12, 2) NOT NULL,
  -- Leave these three out of a row that you add yourself.
  night date,
  waits_for bigint[] NOT NULL DEFAULT '{}',
  is_for_applicant boolean NOT NULL DEFAULT false,
  -- A source that is gone would never be run again, and its amounts would stand for good.
  CONSTRAINT a_source_with_amounts_keeps_its_keys FOREIGN KEY (case_id, program, source_id) REFERENCES income_source
);
CREATE INDEX ON authorized_amount (case_id, program, source_id, benefit_month, id);

CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE 'authorized_amount is only added to. Correct the change, and run the job.';
END $$;
CREATE TRIGGER only_added_to BEFORE UPDATE OR DELETE OR TRUNCATE ON authorized_amount EXECUTE FUNCTION refuse_change();

CREATE VIEW effective_amount AS
SELECT * FROM authorized_amount
WHERE waits_for = '{}' OR cardinality(waits_for) = (SELECT count(*) FROM notice_sent WHERE notice_id = ANY (waits_for));

CREATE VIEW current_amount AS
SELECT DISTINCT ON (case_id, program, source_id, benefit_month) * FROM effective_amount
ORDER BY case_id, program, source_id, benefit_month, id DESC;

-- What a source has in force before its first row in current_amount. It is the opening amount, or 0 for a source that
-- was added after the household's first run.
CREATE TABLE starting_amount (
  case_id text,
  program text,
  source_id text,
  amount numeric(12, 2) NOT NULL,
  PRIMARY KEY (case_id, program, source_id),
  FOREIGN KEY (case_id, program, source_id) REFERENCES income_source ON UPDATE CASCADE ON DELETE CASCADE
);

-- The first night that ran each period.
CREATE TABLE first_run (
  case_id text,
  program text,
  period_start date,
  night date NOT NULL,
  PRIMARY KEY (case_id, program, period_start)
);

-- Each change's noticeGivenFor, which keeps its Apply Date still. The earliest in force counts.
CREATE TABLE cut_month (
  change_id bigint NOT NULL,
  notice_given_for date NOT NULL,
  waits_for bigint[] NOT NULL DEFAULT '{}'
);
CREATE INDEX ON cut_month (change_id);

CREATE VIEW current_cut_month AS
SELECT change_id, min(notice_given_for) AS notice_given_for
FROM cut_month
WHERE waits_for = '{}' OR cardinality(waits_for) = (SELECT count(*) FROM notice_sent WHERE notice_id = ANY (waits_for))
GROUP BY change_id;

-- For appeals: one history as it was sent, with its results. A row is added whenever its entries, its outcomes or its
-- month's amount change.
CREATE TABLE answer (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  case_id text NOT NULL,
  program text NOT NULL,
  source_id text NOT NULL,
  benefit_month date NOT NULL,
  period_start date,
  night date,
  records jsonb,
  results jsonb NOT NULL,
  rule_set text,
  version text,
  digest text
);
CREATE INDEX ON answer (case_id, program, source_id, benefit_month, id);

-- A later period takes an old increase for one that belonged on its report. So this has the latest answer of the first
-- period that counted the change, or else the latest of all.
CREATE VIEW latest_result AS
SELECT change.id AS change_id, change.case_id, change.program, change.source_id, chosen.benefit_month,
  chosen.result->>'status' AS status, (chosen.result->>'applyDate')::date AS apply_date,
  chosen.result->>'applyReason' AS apply_reason, chosen.result->>'nextStep' AS next_step
FROM income_change change, LATERAL (
  SELECT month.* FROM (
    SELECT DISTINCT ON (answer.benefit_month) answer.benefit_month, answer.period_start, found.result
    FROM answer, jsonb_array_elements(answer.results) found (result)
    WHERE (answer.case_id, answer.program, answer.source_id) = (change.case_id, change.program, change.source_id)
      AND found.result->>'id' = change.id::text
    ORDER BY answer.benefit_month, answer.id DESC
  ) month
  ORDER BY min(month.benefit_month) FILTER (WHERE month.result->'appliesInBenefitMonth' = 'true')
    OVER (PARTITION BY month.period_start), month.benefit_month DESC
  LIMIT 1
) chosen;

-- What the latest run found. Each run replaces it.
CREATE TABLE found_problem (
  case_id text,
  program text,
  source_id text,
  change_id bigint,
  benefit_month date,
  kind text NOT NULL CHECK (kind IN ('error', 'warning')),
  message text NOT NULL,
  what_to_do text NOT NULL
);

CREATE VIEW problem AS
SELECT * FROM found_problem
UNION ALL
SELECT NULL, NULL, NULL, NULL, NULL, 'error', 'A notice has lapsed on four nights running, so its cut is not in force.',
  'Mend the mailer. It must mark each notice in notice_sent on the day of its run.'
WHERE EXISTS (
  SELECT FROM notice last
  WHERE last.ended = 'lapsed' AND last.night >= (SELECT coalesce(max(sent_on), '-infinity') FROM notice_sent)
    AND 4 = (
      SELECT count(DISTINCT night) FROM notice
      WHERE (case_id, program, ended) = (last.case_id, last.program, 'lapsed') AND night BETWEEN last.night - 3 AND last.night
    )
);
