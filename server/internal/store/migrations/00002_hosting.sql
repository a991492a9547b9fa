-- +goose Up
-- A run gets a new job, and its next turn, each time that it goes back to the queue. A worker may
-- write only in the turn that it was given.
ALTER TABLE runs ADD COLUMN turn INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN lane INTEGER NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN cancel_wanted BOOLEAN NOT NULL DEFAULT FALSE;
ALTER TABLE runs ADD COLUMN stored_bytes BIGINT NOT NULL DEFAULT 0;
UPDATE runs SET stored_bytes = length(description)
    + coalesce((SELECT sum(length(data)) FROM blobs WHERE run_id = runs.id), 0)
    + coalesce((SELECT sum(length(summary) + length(history)) FROM results WHERE run_id = runs.id), 0);

DROP INDEX runs_unfinished;
CREATE INDEX runs_unfinished ON runs (status, lane, created_at) WHERE ended_at IS NULL;
CREATE INDEX runs_by_age ON runs (created_at, stored_bytes);

-- The progress of running methods, on its way to other processes. It goes when the run ends.
CREATE TABLE reports (
    run_id  TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    turn    INTEGER NOT NULL,
    part    INTEGER NOT NULL,
    ordinal INTEGER NOT NULL,
    steps   BYTEA NOT NULL,
    sketch  BYTEA,
    PRIMARY KEY (run_id, turn, part)
);
