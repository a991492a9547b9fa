package server

import (
	"cmp"
	"slices"
	"strings"

	"earthmover/solve"
)

const autoMethod = "auto"

var familyTitles = map[string]string{
	"auto":           "Recommended",
	"exact":          "Exact",
	"interior-point": "Second-order",
	"multiscale":     "Coarse to fine",
	"first-order":    "First-order",
	"entropic":       "Entropic",
	"unbalanced":     "Unbalanced",
}

type methodFamily struct {
	Title   string
	Methods []methodChoice
}

type methodChoice struct {
	solve.Method
	Picked bool
}

func (f *formState) methods() []string {
	if picked := f.values["method"]; len(picked) > 0 {
		return picked
	}
	return []string{autoMethod}
}

func (f *formState) methodFamilies() (families []methodFamily) {
	for _, method := range solve.Methods() {
		title := cmp.Or(familyTitles[method.Family], method.Family)
		at := slices.IndexFunc(families, func(family methodFamily) bool { return family.Title == title })
		if at < 0 {
			at, families = len(families), append(families, methodFamily{Title: title})
		}
		families[at].Methods = append(families[at].Methods, methodChoice{method, slices.Contains(f.methods(), method.Name)})
	}
	return families
}

// methodOptions lists the common options and then the papers' parameters, each with the methods that use it.
func methodOptions() []formField {
	fields := []formField{
		{Name: "epsilon", Label: "Blur (epsilon)", Keyboard: "decimal", Placeholder: "Automatic",
			Hint: "The weight of the entropy, in units of the cost. More gives a softer plan."},
		{Name: "rho", Label: "Imbalance penalty (rho)", Keyboard: "decimal", Placeholder: "Automatic",
			Hint: "Lets mass be left behind or made. More keeps closer to both totals."},
		{Name: "tolerance", Label: "Tolerance", Keyboard: "decimal", Placeholder: "Automatic",
			Hint: "An approximate method stops once its error is this small, such as 1e-6."},
		{Name: "max_iterations", Label: "Most iterations", Keyboard: "numeric", Placeholder: "Automatic",
			Hint: "Stopped early, a method still reports what it has proved."},
		{Name: "time_limit", Label: "Time limit", Keyboard: "decimal", Placeholder: "120",
			Hint: "Seconds, for each method."},
	}
	fieldFor := func(name string) *formField {
		at := slices.IndexFunc(fields, func(field formField) bool { return field.Name == name })
		if at < 0 {
			at, fields = len(fields), append(fields, parameterField(name))
		}
		return &fields[at]
	}
	for _, method := range solve.Methods() {
		for _, option := range method.Options {
			fieldFor(option).UsedBy += method.Name + " "
		}
		for _, parameter := range method.Parameters {
			field := fieldFor(parameter.Name)
			field.UsedBy += method.Name + " "
			field.Meanings[parameter.Summary] += method.Name + " "
		}
	}
	return slices.DeleteFunc(fields, func(field formField) bool { return field.UsedBy == "" })
}

func parameterField(name string) formField {
	label := strings.NewReplacer("cg_", "CG ", "_", " ").Replace(name)
	return formField{
		Name: name, Label: strings.ToUpper(label[:1]) + label[1:],
		Keyboard: "decimal", Placeholder: "Automatic", Meanings: map[string]string{},
	}
}
