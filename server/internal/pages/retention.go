package pages

import (
	"context"
	"fmt"
	"time"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"
	"earthmover/server/internal/store"

	"github.com/dustin/go-humanize"
)

// retentionTerms tells someone who is about to upload how long their files will stay.
func (h *Handler) retentionTerms() string {
	terms := "until you delete the run"
	if keep := h.Keep; keep > 0 {
		terms = "for " + spellDuration(keep) + ", or " + terms
	}
	if room := h.MaxStorage; room > 0 {
		terms += " or newer runs fill its " + humanize.Bytes(uint64(room))
	}
	return terms
}

func spellDuration(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d%day == 0:
		return prose.Counted(int(d/day), "day")
	case d%time.Hour == 0:
		return prose.Counted(int(d/time.Hour), "hour")
	}
	return prose.Counted(max(1, int(d/time.Minute)), "minute")
}

// linkEnd says when the link to a run will stop working, or nothing if only its owner can end it.
func (h *Handler) linkEnd(ctx context.Context, run *store.Run) (string, error) {
	when := ""
	if expiry := results.Expiry(run, h.Keep); !expiry.IsZero() {
		when = expiry.Format("on 2 January 2006 at 15:04 UTC")
	}
	if room := h.MaxStorage; room > 0 {
		used, err := h.Store.BytesSince(ctx, run.Created)
		if err != nil {
			return "", err
		}
		if when != "" {
			when += ", or earlier "
		}
		when += fmt.Sprintf("when newer runs have taken another %s of this server's storage", humanize.Bytes(uint64(max(room-used, 0))))
	}
	if when == "" {
		return "", nil
	}
	return "This link ends " + when + ". Download what you want to keep.", nil
}
