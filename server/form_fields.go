package server

import (
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload"
	"earthmover/solve"
)

// sideFields say how one file is read, and readingFields how both are.
var (
	sideFields = []string{
		"source_mass", "source_as", "source_columns", "source_weight",
		"target_mass", "target_as", "target_columns", "target_weight",
	}
	readingFields = slices.Concat(sideFields, []string{"mass", "resolution", "max_points"})
	runFields     = slices.Concat(readingFields, parameterNames(), []string{
		"example", "size", "seed", "from", "swap", "method", "cost", "p", "align", "title", "wait",
		"epsilon", "rho", "tolerance", "max_iterations", "time_limit",
	})
)

// parameterNames lists the papers' own parameters, each of which is a field.
func parameterNames() []string {
	var names []string
	for _, method := range solve.Methods() {
		for _, parameter := range method.Parameters {
			names = append(names, parameter.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (f *form) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// allow refuses any field but these and the files.
func (f *form) allow(fields []string) {
	for _, field := range slices.Sorted(maps.Keys(f.values)) {
		if !slices.Contains(fields, field) {
			known := strings.Join(slices.Concat(fileFields, slices.Sorted(slices.Values(fields))), ", ")
			f.fail(refuse(prose.Clip(field, 40), "There is no field %s. The fields are %s.", prose.Quote(field), known))
		}
	}
}

// texts returns the values of a field that are not empty.
func (f *form) texts(field string) (texts []string) {
	for _, text := range f.values[field] {
		if text = prose.OneLine(text); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// given returns every field that has a value.
func (f *form) given() url.Values {
	given := url.Values{}
	for field := range f.values {
		if texts := f.texts(field); texts != nil {
			given[field] = texts
		}
	}
	return given
}

// text returns the one value of a field, or "".
func (f *form) text(field string) string {
	texts := slices.Compact(f.texts(field))
	if len(texts) > 1 {
		f.fail(refuse(field, "%s was sent as both %s and %s. Send it once.", field, prose.Quote(texts[0]), prose.Quote(texts[1])))
	}
	if len(texts) == 0 {
		return ""
	}
	return texts[0]
}

// choice returns the value of a field, which must be one of some. It returns "" for "auto".
func (f *form) choice(field string, choices ...string) string {
	text := f.text(field)
	if text == "" || text == "auto" {
		return ""
	}
	if !slices.Contains(choices, text) {
		f.fail(refuse(field, "%s is %s. Choose one of %s.", field, prose.Quote(text), strings.Join(choices, ", ")))
		return ""
	}
	return text
}

func (f *form) flag(field string) bool {
	switch text := f.text(field); strings.ToLower(text) {
	case "true", "1", "on", "yes":
		return true
	case "", "false", "0", "off", "no":
	default:
		f.fail(refuse(field, "%s is %s. Choose true or false.", field, prose.Quote(text)))
	}
	return false
}

// positive returns a finite number above zero, or 0 if the field is empty.
func (f *form) positive(field string) float64 {
	text := f.text(field)
	if text == "" {
		return 0
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		f.fail(refuse(field, "%s is %s. Give a number above 0, written like 2, 0.05 or 1e-3.", field, prose.Quote(text)))
		return 0
	}
	return x
}

// maxWhole is the largest number that a whole field takes: every one up to it is exact as a double.
const maxWhole = min(1<<53-1, math.MaxInt)

// whole returns a whole number from low to high, or fallback if the field is empty. It may be written as 1e6.
func (f *form) whole(field string, low, high, fallback int) int {
	text := f.text(field)
	if text == "" {
		return fallback
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err == nil && x == math.Trunc(x) && x >= float64(low) && x <= float64(high):
		return int(x)
	case high == maxWhole && x <= float64(high):
		f.fail(refuse(field, "%s is %s. Give a whole number, %d or more.", field, prose.Quote(text), low))
	default:
		f.fail(refuse(field, "%s is %s. Give a whole number from %d to %d.", field, prose.Quote(text), low, high))
	}
	return fallback
}

// readingSettings returns how to read the file of one side.
func (f *form) readingSettings(side string) upload.Settings {
	masses := []string{upload.Auto, upload.MassBright, upload.MassDark, upload.MassAlpha}
	settings := upload.Settings{
		Side:       side,
		As:         f.choice(side+"_as", upload.Auto, upload.AsPoints, upload.AsGrid, upload.AsColors),
		Mass:       f.choice("mass", masses...),
		Columns:    f.text(side + "_columns"),
		Weight:     f.text(side + "_weight"),
		Resolution: f.whole("resolution", 1, upload.MaxResolution, 0),
		MaxPoints:  f.whole("max_points", 1, upload.MaxMergedPoints, 0),
	}
	if f.text(side+"_mass") != "" {
		settings.Mass = f.choice(side+"_mass", masses...)
	}
	return settings
}
