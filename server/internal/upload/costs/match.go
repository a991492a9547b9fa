package costs

import (
	"errors"
	"slices"
	"strconv"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
)

// Match is the weights of a list in the order of a table's places.
type Match struct {
	Weights []float64
	Notes   advice.Notes
	Doubts  []advice.Doubt
}

// Unit is what messages call a place of one side.
func (t *Table) Unit(p *Places) string {
	switch {
	case t.Costs == nil && p == &t.Sources:
		return "source"
	case t.Costs == nil:
		return "target"
	case p == &t.Sources:
		return "row"
	}
	return "column"
}

// pairUp returns for each name its position among others, or none. No position is given out twice.
func pairUp(names, others []string) (positions []int, found int) {
	positions = slices.Repeat([]int{none}, len(names))
	taken := make([]bool, len(others))
	for _, spelling := range []func(string) string{func(name string) string { return name }, key} {
		if found == len(names) {
			break
		}
		free := make(map[string]int, len(others))
		for k, other := range slices.Backward(others) {
			if !taken[k] {
				free[spelling(other)] = k
			}
		}
		for i, name := range names {
			if k, ok := free[spelling(name)]; ok && positions[i] == none && !taken[k] {
				positions[i], taken[k] = k, true
				found++
			}
		}
	}
	return positions, found
}

// pair returns the list's set of names that has the most of the places, and each place's position in it.
func (p *Places) pair(l List) (names []string, positions []int, found int) {
	for _, own := range append([][]string{p.Names}, p.aliases...) {
		for _, theirs := range l.Names {
			if found == p.Count {
				break
			}
			if paired, n := pairUp(own, theirs); n > found {
				names, positions, found = theirs, paired, n
			}
		}
	}
	return names, positions, found
}

// Shared counts the places that a list names.
func (p *Places) Shared(l List) int {
	_, _, found := p.pair(l)
	return found
}

// Match gives each place of a side, which is the table's Sources or Targets, its weight from a list.
// A list of routes gains the places that only the weights know, and takes on their order.
func (t *Table) Match(p *Places, l List) (m Match, err error) {
	unit, isRoutes := t.Unit(p), t.Costs == nil
	names, positions, found := p.pair(l)
	if found == 0 {
		return t.matchByPosition(p, l)
	}
	if !isRoutes && slices.EqualFunc(p.Names, names, func(a, b string) bool { return key(a) == key(b) }) {
		return Match{Weights: l.Weights}, nil
	}
	taken := make([]bool, len(names))
	var missing, spare []string
	for i, k := range positions {
		if k == none {
			missing = append(missing, prose.Quote(p.Names[i]))
		} else {
			taken[k] = true
		}
	}
	for k, name := range names {
		if !taken[k] && l.Weights[k] > 0 {
			spare = append(spare, prose.Quote(name))
		}
	}
	switch twice := repeated(names); {
	case !isRoutes && found < p.Count && len(names) == p.Count:
		m.Doubts = append(m.Doubts, advice.NewDoubt("The cost matrix's %s %s is not among the names of the weights, so all were matched by position. If their order differs, spell the names alike.", unit, missing[0]))
		m.Weights = l.Weights
		return m, nil
	case twice != "":
		return m, guard.Refuse("%s is listed twice. Give each place one weight.", prose.Quote(twice))
	case missing != nil && spare != nil:
		return m, guard.Refuse("it has no weight for %s, and the costs do not have its %s. Spell the names alike in both.", prose.List(missing), prose.List(spare))
	case spare != nil && !isRoutes:
		return m, guard.Refuse("it has %s, but the cost matrix has %s, and none for %s. Give one weight for each %s.",
			prose.Counted(len(names), "weight"), prose.Counted(p.Count, unit), prose.List(spare), unit)
	case missing != nil:
		m.Doubts = append(m.Doubts, advice.NewDoubt("The weights leave out %s, which therefore took no part. If that is wrong, give every %s a weight.", prose.List(missing), unit))
	case spare != nil:
		m.Notes.Add("No route is listed for %s.", prose.List(spare))
	}
	if isRoutes {
		m.Weights = t.reorder(p, positions, names, l.Weights)
		m.Notes.Add("The weights are matched to the %ss of the routes by name.", unit)
		return m, nil
	}
	m.Weights = make([]float64, p.Count)
	for i, k := range positions {
		if k != none {
			m.Weights[i] = l.Weights[k]
		}
	}
	m.Notes.Add("The weights are matched to the %ss of the cost matrix by name, and numbered in its order.", unit)
	return m, nil
}

func repeated(names []string) string {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name
		}
		seen[name] = true
	}
	return ""
}

// reorder numbers one end of the routes as a list does, and returns the weights. A place that it lacks comes last, with none.
func (t *Table) reorder(p *Places, positions []int, names []string, weights []float64) []float64 {
	names = slices.Clone(names)
	for i, k := range positions {
		if k == none {
			positions[i], names, weights = len(names), append(names, ""), append(weights, 0)
		}
		names[positions[i]] = p.Names[i]
	}
	for k := range t.Routes {
		end := &t.Routes[k].Target
		if p == &t.Sources {
			end = &t.Routes[k].Source
		}
		*end = positions[*end]
	}
	*p = Places{Count: len(names), Names: names}
	sortRoutes(t.Routes, t.Sources.Count)
	return weights
}

func (t *Table) matchByPosition(p *Places, l List) (m Match, err error) {
	unit, isRoutes, numbers := t.Unit(p), t.Costs == nil, wholeNumbers(p.Names)
	m.Weights = l.Weights
	if first := t.firstNumber(); isRoutes && len(numbers) > 0 && len(l.Weights) > p.Count && slices.Min(numbers) >= first && slices.Max(numbers)-first < len(l.Weights) {
		names := make([]string, len(l.Weights))
		for k := range names {
			names[k] = strconv.Itoa(first + k)
		}
		for i := range numbers {
			numbers[i] -= first
		}
		m.Weights = t.reorder(p, numbers, names, l.Weights)
		m.Notes.Add("The weights are those of the %ss %d, %d, ... in this order. Some of them have no route.", unit, first, first+1)
		return m, nil
	}
	what := "the cost matrix"
	if isRoutes {
		what = "the list of routes"
	}
	switch {
	case len(l.Weights) != p.Count:
		return m, guard.Refuse("it has %s, but %s has %s. Give one weight for each %s.", prose.Counted(len(l.Weights), "weight"), what, prose.Counted(p.Count, unit), unit)
	case isRoutes && numbers == nil:
		m.Doubts = append(m.Doubts, advice.NewDoubt("The weights do not name the %ss, so they were matched in the order of the routes, starting with %s. If that is wrong, put the names beside them.", unit, prose.Quote(p.Names[0])))
	case len(l.Names) == 0:
	case p.Names == nil && !isWhole(l.Names[0][0]):
		p.Names = l.Names[0]
	case p.Names != nil:
		m.Notes.Add("The %s %s of %s is not among the names of the weights, so they are matched by position.", unit, prose.Quote(p.Names[0]), what)
	}
	return m, nil
}

// firstNumber says whether numbered places count from 0 or from 1.
func (t *Table) firstNumber() int {
	if slices.Contains(t.Sources.Names, "0") || slices.Contains(t.Targets.Names, "0") {
		return 0
	}
	return 1
}

// DoubtHubs speaks up for places that routes lead to and from, but that have no weight at either end.
func (t *Table) DoubtHubs(supplies, demands []float64) {
	if t.Costs != nil || wholeNumbers(t.Sources.Names) != nil {
		return
	}
	idle := map[string]bool{}
	for _, route := range t.Routes {
		if supplies[route.Source] == 0 {
			idle[t.Sources.Names[route.Source]] = true
		}
	}
	for _, route := range t.Routes {
		if name := t.Targets.Names[route.Target]; demands[route.Target] == 0 && idle[name] {
			t.Doubts = append(t.Doubts, advice.NewDoubt("Routes lead to and from %s, but goods only go straight from a source to a target here. "+
				"To ship through it, list each way through it as one route.", prose.Quote(name)))
			return
		}
	}
}

// refuseIn says which list of a file a refusal is about.
func refuseIn(title string, err error) error {
	if refusal, ok := errors.AsType[*guard.Refusal](err); ok {
		refusal.Place = title
	}
	return err
}
