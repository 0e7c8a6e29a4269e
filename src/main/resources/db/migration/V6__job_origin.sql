-- What made a job, where that was not a caller's POST.
ALTER TABLE jobs ADD COLUMN origin TEXT;
CREATE INDEX jobs_by_origin ON jobs (origin);
