-- Every migration must run on SQLite and on PostgreSQL. Append new ones; never edit a released one.
-- Times are microseconds since 1970, in UTC.

-- +goose Up
CREATE TABLE runs (
    id           TEXT PRIMARY KEY,
    format       INTEGER NOT NULL, -- version of the JSON here and in results
    status       TEXT NOT NULL,
    error        TEXT NOT NULL DEFAULT '',
    attempts     INTEGER NOT NULL DEFAULT 0,
    created_at   BIGINT NOT NULL,
    started_at   BIGINT,
    ended_at     BIGINT,
    token_hash   BYTEA NOT NULL,
    browser_hash BYTEA NOT NULL,
    description  TEXT NOT NULL
);
CREATE INDEX runs_unfinished ON runs (status, created_at) WHERE ended_at IS NULL;

CREATE TABLE results (
    run_id  TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    ordinal INTEGER NOT NULL,
    summary TEXT NOT NULL,
    history BYTEA NOT NULL,
    PRIMARY KEY (run_id, ordinal)
);

-- A blob is cut into parts, so that no row meets a database's limit on size.
CREATE TABLE blobs (
    run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
    name   TEXT NOT NULL,
    part   INTEGER NOT NULL,
    data   BYTEA NOT NULL,
    PRIMARY KEY (run_id, name, part)
);
