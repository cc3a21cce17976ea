-- Run this once an existing caseload has been loaded, and before its first night.

-- COPY does not advance the ids, and a new change must sort after those that were loaded.
SELECT setval(pg_get_serial_sequence('income_change', 'id'), max(change.id)) FROM income_change change;

-- These households have been paid, so none is an applicant for the sake of its first night here.
INSERT INTO first_run
SELECT period.case_id, period.program, period.period_start, '-infinity' FROM period
ON CONFLICT DO NOTHING;

INSERT INTO starting_amount
SELECT source.case_id, source.program, source.source_id, source.opening_amount FROM income_source source
ON CONFLICT DO NOTHING;

ANALYZE;
