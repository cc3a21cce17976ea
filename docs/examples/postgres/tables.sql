-- The tables of the two PostgreSQL examples in docs/library.md and docs/batch.md.
CREATE TABLE income_change (
  id text PRIMARY KEY,
  case_id text,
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
  prior_apply_reason text
);

-- The columns of a CSV result, in order.
CREATE TABLE result (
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
  "line" integer,
  "errors" text
);
