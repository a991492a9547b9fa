package intake

import (
	"slices"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload"
)

// Doubts lists those that reading the files raised, each once.
func (p *Pair) Doubts() (doubts []advice.Doubt) {
	add := func(more []advice.Doubt) {
		for _, doubt := range more {
			if !slices.ContainsFunc(doubts, func(known advice.Doubt) bool { return slices.Equal(known.Text, doubt.Text) }) {
				doubts = append(doubts, doubt)
			}
		}
	}
	if p.Matrix != nil {
		add(p.Matrix.Doubts)
	}
	for _, side := range []*upload.Reading{p.Source, p.Target} {
		if side != nil {
			add(side.Doubts)
		}
	}
	return doubts
}

func (p *Pair) gainsDoubt() advice.Doubt {
	return advice.NewDoubt("%s seems to hold gains, but they were taken as costs, so this plan gains the least. To gain the most, set %s.",
		prose.Clip(p.Matrix.Name, 200), advice.Set("maximize", true))
}
