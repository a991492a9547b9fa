package intake

import (
	"slices"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/record"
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

func (p *Pair) doubtGains(f *Form, d *record.Description) {
	if p.Matrix != nil && p.Matrix.Gains && f.Text("maximize") == "" {
		d.Doubts = append(d.Doubts, advice.NewDoubt("%s seems to hold gains, but they were taken as costs, so this plan gains the least. To gain the most, set %s.",
			prose.Clip(p.Matrix.Name, 200), advice.Set("maximize", true)))
	}
}

// doubtMerging is for amounts alone: nobody can ship to a point that stands for several shops.
func (p *Pair) doubtMerging(f *Form, d *record.Description) {
	if !d.Amounts || !p.Source.Merged && !p.Target.Merged || f.Text("max_points") != "" {
		return
	}
	const merged = "Nearby places were merged, so the shipments go between groups of places and the bill is approximate."
	doubt := advice.NewDoubt(merged)
	if points := max(p.Source.Points, p.Target.Points); points <= upload.MaxMergedPoints {
		doubt = advice.NewDoubt(merged+" To keep every place, set %s.", advice.Set("max_points", points))
	}
	d.Doubts = append(d.Doubts, doubt)
}
