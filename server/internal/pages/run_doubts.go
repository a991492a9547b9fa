package pages

import (
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"
)

type pageDoubt struct {
	Text string
	wayOut
}

// PageDoubts words the run's doubts, each with its way out if this visitor can take it.
func (p *runPage) PageDoubts() (doubts []pageDoubt) {
	for _, doubt := range p.Doubts {
		shown := pageDoubt{Text: p.reword(doubt.Text)}
		if field := intake.Named(doubt.Field); field.Name != "" && field.Type != intake.File && !p.lacks(doubt.Field) {
			shown.wayOut = newWayOut(p.field(doubt.Field).Field, doubt.Value)
		}
		if shown.Value != "" { // the button says it
			shown.Text = p.reword(doubt.Concern())
		}
		doubts = append(doubts, shown)
	}
	return doubts
}

// reword names fields by their labels on this page.
func (p *runPage) reword(text advice.Text) string {
	return text.Reword(func(part advice.Part) string { return p.field(part.Field).Say(part) })
}

// Summary is the text of a link's preview. Doubts come first, since previews are cut short.
func (p *runPage) Summary() string {
	var parts []string
	for _, doubt := range p.PageDoubts() {
		parts = append(parts, "Check this: "+doubt.Text)
	}
	return strings.Join(append(parts, p.Sentence().String()), " ")
}
