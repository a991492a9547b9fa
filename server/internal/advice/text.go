// Package advice holds notes and refusals that know which fields they name. So a page can say a field's
// label and offer its control, the command line can say its flag, and a program can follow the advice.
package advice

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Text is a few sentences. Its JSON is a stored form.
type Text []Part

// A Part is plain words, the name of a field, or the break between two sentences.
type Part struct {
	// Words is what stands between a field and its value, if the part has those.
	Words string `json:"words,omitempty"`
	Field string `json:"field,omitempty"`
	Value string `json:"value,omitempty"`
	// Advised says that setting the field is a way out.
	Advised bool `json:"advised,omitempty"`
	Break   bool `json:"break,omitempty"`
}

// Field names a field.
func Field(name string) Part { return Part{Field: name} }

// Is says what a field holds: "align is fit".
func Is(name, value string) Part { return Part{Field: name, Words: " is ", Value: value} }

// Use advises to set a field, and leaves the value to the reader.
func Use(name string) Part { return Part{Field: name, Advised: true} }

// Set advises a value: "mass to dark".
func Set(name string, value any) Part {
	return Part{Field: name, Words: " to ", Value: fmt.Sprint(value), Advised: true}
}

func (p Part) String() string { return p.Field + p.Words + p.Value }

// mark stands for parts while a text is formatted. No upload can guess it.
var mark = "\x00" + rand.Text()

// Say is [fmt.Sprintf] that keeps each [Part] and [Text] among its arguments as data.
func Say(format string, args ...any) (text Text) {
	inserts := []Text{{{Break: true}}}
	marked := func(insert Text) string {
		inserts = append(inserts, insert)
		return mark + strconv.Itoa(len(inserts)-1) + mark
	}
	args = slices.Clone(args)
	for k, arg := range args {
		switch arg := arg.(type) {
		case Part:
			args[k] = marked(Text{arg})
		case Text:
			args[k] = marked(arg)
		}
	}
	format = strings.ReplaceAll(format, ". ", ". "+mark+"0"+mark)
	for k, piece := range strings.Split(fmt.Sprintf(format, args...), mark) {
		if k%2 == 1 {
			index, _ := strconv.Atoi(piece) // it was written above
			text = append(text, inserts[index]...)
		} else if piece != "" {
			text = append(text, Part{Words: piece})
		}
	}
	return text
}

// String names the fields as the API does.
func (t Text) String() string { return t.Reword(Part.String) }

// Reword returns the text with other words for each part that names a field.
func (t Text) Reword(name func(Part) string) string {
	var words strings.Builder
	for _, part := range t {
		if part.Field == "" {
			words.WriteString(part.Words)
		} else {
			words.WriteString(name(part))
		}
	}
	return strings.TrimRight(words.String(), " ")
}

// Advises reports whether the text advises to set a field.
func (t Text) Advises(field string) bool {
	return slices.ContainsFunc(t, func(p Part) bool { return p.Advised && p.Field == field })
}

// Without leaves out each sentence that advises to set a field which is lacking.
func (t Text) Without(lacking func(field string) bool) (kept Text) {
	for len(t) > 0 {
		end := cmp.Or(1+slices.Index(t, Part{Break: true}), len(t))
		if !slices.ContainsFunc(t[:end], func(p Part) bool { return p.Advised && lacking(p.Field) }) {
			kept = append(kept, t[:end]...)
		}
		t = t[end:]
	}
	return kept
}

// Notes says in plain words each guess made and each thing dropped.
type Notes []Text

// Add appends what [Say] returns.
func (n *Notes) Add(format string, args ...any) { *n = append(*n, Say(format, args...)) }

// Reword is [Text.Reword] for each note.
func (n Notes) Reword(name func(Part) string) []string {
	texts := make([]string, len(n))
	for k, note := range n {
		texts[k] = note.Reword(name)
	}
	return texts
}

// Strings is [Text.String] for each note.
func (n Notes) Strings() []string { return n.Reword(Part.String) }

// A WayOut is advice as the API gives it: the field to send, and its value if one is advised.
type WayOut struct {
	Text  string `json:"text"`
	Field string `json:"field"`
	Value string `json:"value,omitempty"`
}

// WaysOut lists all that the notes advise.
func (n Notes) WaysOut() (ways []WayOut) {
	for _, note := range n {
		for _, part := range note {
			if part.Advised {
				ways = append(ways, WayOut{Text: note.String(), Field: part.Field, Value: part.Value})
			}
		}
	}
	return ways
}
