package results

import (
	"regexp"
	"slices"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"
	"earthmover/solve"
)

const quotation = `"(?:[^"\\]|\\.)*"`

var (
	// mentionPattern captures a field in one of two ways, then what joins a value to it, and the value. Mass, cost and
	// the like are also plain words, so they count only after "set". Quotations and file names capture nothing.
	mentionPattern = regexp.MustCompile(quotation + `|[\w-]+\.[A-Za-z]\w*|` +
		`\b(?:[Ss]et ([a-z_]+)|([a-z]+_[a-z_]+|align))\b(?:( to | is )(\w+)\b)?`)
	sentencePattern = regexp.MustCompile(`(?:` + quotation + `|.)+?(?:\. |$)`)
)

// NotesOf returns the notes of a reading as data. The first release stored only their words.
func NotesOf(reading store.Reading) (notes advice.Notes) {
	if reading.Parts != nil {
		return reading.Parts
	}
	for _, note := range reading.Notes {
		var text advice.Text
		for _, sentence := range sentencePattern.FindAllString(note, -1) {
			text = append(append(text, findFields(sentence)...), advice.Part{Break: true})
		}
		notes = append(notes, text)
	}
	return notes
}

func findFields(sentence string) (text advice.Text) {
	for _, found := range mentionPattern.FindAllStringSubmatch(sentence, -1) {
		part := advice.Part{Field: found[1] + found[2], Words: found[3], Value: found[4], Advised: found[3] != " is "}
		if part.Value == "change" { // "Set cost to change that."
			part.Words, part.Value = "", ""
		}
		end := strings.Index(sentence, found[0]) + len(found[0])
		passed := sentence[:end]
		if at := strings.LastIndex(passed, part.String()); intake.Named(part.Field).Name != "" {
			text, passed = append(text, advice.Part{Words: passed[:at]}, part), passed[at+len(part.String()):]
		}
		text, sentence = append(text, advice.Part{Words: passed}), sentence[end:]
	}
	return append(text, advice.Part{Words: sentence})
}

// ShownDoubts returns the doubts that a person is shown. The first release stored none, but noted totals
// that differ with advice of rho, and its pages warned of them.
func ShownDoubts(run *store.Description) []advice.Doubt {
	noted := slices.ContainsFunc(NotesOf(run.Source), advisesRho)
	if !noted || HasUnbalancedMethod(run) || run.Settings.Has("example") { // an example's weights are only proportions
		return run.Doubts
	}
	return append(slices.Clone(run.Doubts), advice.NewDoubt(
		"The source has %s in all and the target %s, so the target was scaled to match. To ship the smaller total and leave the rest, set %s.",
		prose.FormatNumber(run.Source.TotalMass, 9), prose.FormatNumber(run.Target.TotalMass, 9), advice.Set("totals", intake.Leave)))
}

// HasUnbalancedMethod reports whether one of a run's methods keeps to no weights.
func HasUnbalancedMethod(run *store.Description) bool {
	return slices.ContainsFunc(solve.Methods(), func(method solve.Method) bool { return method.Unbalanced && slices.Contains(run.Resolved, method.Name) })
}

func advisesRho(note advice.Text) bool { return note.Advises("rho") }

// ShownNotes is [NotesOf] without the first release's advice of rho, which does not keep to the amounts.
func ShownNotes(reading store.Reading) (notes advice.Notes) {
	for _, note := range NotesOf(reading) {
		notes = append(notes, note.Without(func(field string) bool { return field == "rho" }))
	}
	return notes
}
