package server

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload"
)

// optionGroup is a titled row of fields behind the form's "Options".
type optionGroup struct {
	ID, Title, Hint string
	Fields          []formField
}

// formField is a text field or, with Choices, a menu. Empty always means the default.
type formField struct {
	Name, Label, Hint, Placeholder string
	// Keyboard is the field's inputmode.
	Keyboard string
	Choices  []fieldChoice
	// UsedBy names the methods that read the field, with a space after each. Empty means all.
	UsedBy string
	// Meanings maps each explanation of a parameter to the methods that mean it so, written as in UsedBy.
	Meanings map[string]string

	Value, Error string
}

type fieldChoice struct{ Value, Label string }

func (g optionGroup) touched() bool {
	return slices.ContainsFunc(g.Fields, func(field formField) bool { return field.Value != "" || field.Error != "" })
}

func (f *formState) optionGroups() []optionGroup {
	groups := []optionGroup{
		{"tuning", "Settings", "Nothing needs tuning: an empty field follows the data.", methodOptions()},
		{"costs", "Cost", "The price of moving one unit of mass.", costOptions()},
		{"reading", "Both files", "How finely they are read, and where they are placed.", readingOptions()},
		{"source-reading", "Source file", "Overrides the guesses.", sideOptions("source")},
		{"target-reading", "Target file", "Overrides the guesses.", sideOptions("target")},
		{"sharing", "Sharing", "", []formField{{Name: "title", Label: "Title", Placeholder: "From the file names"}}},
	}
	for _, group := range groups {
		for i, field := range group.Fields {
			group.Fields[i].Value, group.Fields[i].Error = f.values.Get(field.Name), f.takeError(field.Name)
		}
	}
	return groups
}

func costOptions() []formField {
	return []formField{
		{Name: "cost", Label: "Cost function", Hint: "Automatic is squared distance, or kilometers for places.",
			Choices: []fieldChoice{
				{"", "Automatic"},
				{"sqeuclidean", "Squared distance"},
				{"euclidean", "Straight-line distance"},
				{"manhattan", "Manhattan distance"},
				{"power", "Distance to the power p"},
				{"spherical", "Angle between vectors"},
				{"greatcircle", "Kilometers on the Earth"},
			}},
		{Name: "p", Label: "The power p", Keyboard: "decimal", Hint: "1 is the distance, and 2 its square."},
	}
}

func massChoices(unset string) []fieldChoice {
	return []fieldChoice{
		{"", unset}, {upload.MassBright, "Bright pixels"}, {upload.MassDark, "Dark pixels"}, {upload.MassAlpha, "Opaque pixels"},
	}
}

func readingOptions() []formField {
	return []formField{
		{Name: "resolution", Label: "Resolution", Keyboard: "numeric", Placeholder: strconv.Itoa(upload.DefaultResolution),
			Hint: fmt.Sprintf("Cells on a picture's longer side, up to %d.", upload.MaxResolution)},
		{Name: "max_points", Label: "Most points", Keyboard: "numeric", Placeholder: strconv.Itoa(upload.DefaultMaxPoints),
			Hint: "A larger cloud is merged into this many, up to " + prose.Count(upload.MaxMergedPoints) + "."},
		{Name: "mass", Label: "Mass in pictures", Choices: massChoices("Automatic")},
		{Name: "align", Label: "Alignment", Hint: "Automatic fits a picture and a cloud together, and moves nothing else.",
			Choices: []fieldChoice{{"", "Automatic"}, {"none", "Leave in place"}, {"center", "Center both"}, {"fit", "Fit into one box"}}},
	}
}

// sideOptions puts the side in each label, because advice names the label alone.
func sideOptions(side string) []formField {
	title := strings.ToUpper(side[:1]) + side[1:]
	return []formField{
		{Name: side + "_as", Label: "Read the " + side + " as", Choices: []fieldChoice{
			{"", "Automatic"}, {upload.AsPoints, "Points"}, {upload.AsGrid, "A grid"}, {upload.AsColors, "Colors"},
		}},
		{Name: side + "_mass", Label: "Mass in the " + side, Choices: massChoices("As for both files")},
		{Name: side + "_columns", Label: title + " coordinates", Placeholder: "Automatic", Hint: "Columns by name or number, as in x,y."},
		{Name: side + "_weight", Label: title + " weight", Placeholder: "Automatic", Hint: "A column by name or number, or none."},
	}
}
