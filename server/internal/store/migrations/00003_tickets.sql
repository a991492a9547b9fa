-- +goose Up
-- Queued runs are taken by ticket, so that those who sent them take turns. The sender is one of a few
-- thousand numbers that all addresses share, and becomes 0 when the run ends.
ALTER TABLE runs ADD COLUMN ticket BIGINT NOT NULL DEFAULT 0;
ALTER TABLE runs ADD COLUMN sender INTEGER NOT NULL DEFAULT 0;
