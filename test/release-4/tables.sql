-- The tables of the two PostgreSQL examples in docs/library.md and docs/batch.md.
CREATE TABLE income_change (
  id text PRIMARY KEY,
  case_id text,
  source_id text,
  program char(4),
  change_reason text,
  report_date date,
  verified_date date,
  begin_date date,
  period_start date,
  period_end date,
  period_type text,
  initial_authorization_date date,
  period_required boolean,
  previous_amount numeric(12, 2),
  new_amount numeric(12, 2),
  over_irt boolean,
  household_income numeric(12, 2),
  irt numeric(12, 2),
  household_size integer,
  prior_apply_date date,
  prior_apply_reason text,
  -- The job writes these two. Mail a notice for each row whose notice_due_on is the run date.
  notice_given_for text,
  notice_due_on date
);

-- Each history stands together, in order. JSON writes a date as YYYY-MM-DD, whatever the server's DateStyle.
CREATE VIEW nightly_input AS
SELECT row_to_json(income_change) AS change
FROM income_change
ORDER BY case_id, program, source_id, begin_date, report_date, id;

-- The columns of a CSV result with --history, in order. Any results of your own rules go after "ruleSet".
-- It holds rows only during a job's transaction.
CREATE TABLE new_result (
  "id" text,
  "caseId" text,
  "program" text,
  "runDate" date,
  "benefitMonth" text,
  "status" text,
  "applyDate" date,
  "applyReason" text,
  "applyReasonDescription" text,
  "anticipatedIncome" text,
  "changeType" integer,
  "overissuanceAllowed" boolean,
  "noticeDeadline" date,
  "earliestDecreaseDate" date,
  "appliesInBenefitMonth" boolean,
  "warnings" text,
  "rule" text,
  "ruleSet" text,
  "sourceId" text,
  "comparedWith" numeric(12, 2),
  "countedAmount" numeric(12, 2),
  "noticedAmount" numeric(12, 2),
  "noticeGivenFor" text,
  "line" integer,
  "errors" text
);

-- An error's row has no run date or benefit month of its own, so the job's are stored beside each row.
CREATE TABLE result (night date, month text, LIKE new_result, PRIMARY KEY (night, month, "id"));

-- Puts new_result in place of any earlier run for that night and month, and stores each notice with its change.
CREATE PROCEDURE store_results(run_date date, benefit_month text) LANGUAGE sql AS $$
  DELETE FROM result WHERE night = run_date AND month = benefit_month;
  INSERT INTO result SELECT run_date, benefit_month, * FROM new_result;
  UPDATE income_change
  SET notice_given_for = "noticeGivenFor",
    notice_due_on = CASE WHEN "earliestDecreaseDate" IS NOT NULL THEN run_date END
  FROM new_result
  WHERE income_change.id = new_result."id" AND "noticeGivenFor" < coalesce(notice_given_for, '9999-12');
  DELETE FROM new_result;
$$;
