package server

import (
	"slices"
	"strings"

	"earthmover/server/internal/examples"
)

// fields returns the options under the names that this page has for the sides.
func (p *runPage) fields() []formField {
	fields := optionFields()
	swap := strings.NewReplacer("Source", "Target", "Target", "Source", "source", "target", "target", "source")
	for i, field := range fields {
		fields[i].Value = p.Settings.Get(field.Name)
		if p.Swapped { // the fields keep to the files as they were sent
			fields[i].Label = swap.Replace(field.Label)
		}
	}
	return fields
}

// advisedFields returns what "Try again" offers beyond its usual fields: those that a note advises to set,
// and those that are set, so that advice can be undone.
func (p *runPage) advisedFields() []formField {
	fields := p.fields()
	example, _ := examples.Find(p.Settings.Get("example"))
	advised := newGlossary(fields).advised(strings.Join(slices.Concat(p.Source.Notes, p.Target.Notes), " "))
	return slices.DeleteFunc(fields, func(field formField) bool {
		switch name := field.Name; {
		case name == "rho" && example.Settings.Has(name):
			return false
		case name == "resolution" && p.resizable(), p.lacks(name):
			return true
		case name == "rho", name == "align", slices.Contains(readingFields, name):
			return field.Value == "" && !slices.Contains(advised, name)
		}
		return true
	})
}

// lacks reports whether this visitor cannot set a field here. Only the owner may have files read in another way.
func (p *runPage) lacks(field string) bool {
	return p.Live() || slices.Contains(sideFields, field) && !p.Owner && !p.Settings.Has("example")
}

// Notes returns the notes of a reading with advice that can be followed on this page.
func (p *runPage) Notes(r pageReading) (notes []string) {
	g := newGlossary(p.fields())
	for _, note := range r.Notes {
		if note = g.withoutAdvice(note, p.lacks); note != "" {
			notes = append(notes, g.reword(note))
		}
	}
	return notes
}
