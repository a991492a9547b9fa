package results

import (
	"regexp"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"
	"earthmover/server/internal/store"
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
