package server

import (
	"net/url"
	"slices"

	"earthmover/server/internal/examples"
	"earthmover/solve"
)

// againForm is the form that solves a run's files once more with other settings.
type againForm struct {
	// Methods has a menu for each method of the run, and an empty one for a rival.
	Methods   [][]menuOption
	Costs     []menuOption
	Resizable bool
	// Advised has the fields that the run's notes speak of.
	Advised []formField
	// Example has the settings that an empty field falls back on.
	Example url.Values
}

type menuOption struct {
	Value, Text string
	Selected    bool
}

func (p *runPage) resizable() bool { return p.Source.Kind == "grid" || p.Target.Kind == "grid" }

// Again fills the form with the run's own settings.
func (p *runPage) Again() againForm {
	form := againForm{Resizable: p.resizable(), Advised: p.advisedFields()}
	if example, found := examples.Find(p.Settings.Get("example")); found {
		form.Example = example.Settings
	}
	for k, chosen := range append(slices.Clone(p.Methods), "") {
		var menu []menuOption
		if k > 0 {
			menu = append(menu, menuOption{"", "None", chosen == ""})
		}
		for _, method := range solve.Methods() {
			menu = append(menu, menuOption{method.Name, method.Title, method.Name == chosen})
		}
		form.Methods = append(form.Methods, menu)
	}
	offer := func(cost solve.CostKind, text string, fits bool) {
		if cost == p.Cost || fits && p.Cost != solve.Matrix {
			form.Costs = append(form.Costs, menuOption{string(cost), text, cost == p.Cost})
		}
	}
	offer(solve.SquaredEuclidean, "Squared distance", true)
	offer(solve.Euclidean, "Straight-line distance", true)
	offer(solve.Manhattan, "Manhattan distance", true)
	offer(solve.Power, "Distance to the power p", true)
	offer(solve.Spherical, "Angle between vectors", p.Source.Dimensions > 1 && !form.Resizable && !p.Source.Geographic)
	offer(solve.GreatCircle, "Kilometers on the Earth", p.Source.Geographic && p.Target.Geographic)
	return form
}
