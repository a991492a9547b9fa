package costs

import (
	"cmp"
	"slices"

	"earthmover/server/internal/upload/table"
)

// List is weights for the places of one side.
type List struct {
	Weights []float64
	// Names has each set of names that the weights go by, such as labels and ids.
	Names [][]string
	Role  Role

	// title says where in its file the list stands, and fault is what keeps it from being used.
	title string
	fault error
}

// lists returns the lines of a grid that could be amounts: those that are called so, or else its only one.
func (g *grid) lists() (lists []List) {
	for _, a := range []*axis{&g.across, &g.down} {
		other := g.other(a)
		crossings := slices.DeleteFunc(slices.Clone(other.costs), func(line int) bool {
			return isAmountName(other.name(line)) || isSumName(other.name(line))
		})
		for _, line := range a.costs {
			name := a.name(line)
			var role Role
			isSole := len(a.costs) == 1 && (len(crossings) > 1 || a == &g.across)
			switch {
			case RoleOf(name) != Neither && !hasCounter(name) || isAmountName(name):
				role = marginRole(name)
			case mentions(name, priceWords, fixedWords) || !isSole && !mentions(name, weightWords):
				continue
			default:
				role = cmp.Or(marginRole(g.corner), RoleOf(g.title()))
			}
			// Lists of several lengths may share a block, and then the shorter ones end in empty cells.
			filled := slices.DeleteFunc(slices.Clone(crossings), func(crossing int) bool {
				return g.content(g.cell(a, line, crossing)) == table.Empty && (other.names == nil || len(a.costs) > 1)
			})
			l := List{Role: role, title: "table at " + g.where()}
			if name != "" {
				l.title = a.title(line) + " of the " + l.title
			}
			l.Names = pickEach(append([][]string{other.names}, other.aliases...), filled)
			if l.Weights, l.fault = g.amounts(a, line, filled); len(filled) > 0 && len(lists) < mostBlocks {
				lists = append(lists, l)
			}
		}
	}
	return lists
}

func pickEach(sets [][]string, lines []int) (picked [][]string) {
	for _, all := range sets {
		if names := pick(all, lines); names != nil {
			picked = append(picked, names)
		}
	}
	return picked
}

// takeAmounts gives the sides that have no amounts those of another table of the file, and reports whether it had any.
func (t *Table) takeAmounts(c candidate) (used bool, err error) {
	if c.grid == nil {
		return false, nil
	}
	for _, l := range c.grid.lists() {
		p := t.sideOf(l)
		if p == nil || p.Amounts != nil {
			continue
		}
		if l.fault != nil {
			return false, l.fault
		}
		match, err := t.Match(p, l)
		if err != nil {
			return false, refuseIn(l.title, err)
		}
		p.Amounts, p.role, used = match.Weights, l.Role, true
		t.Notes.Add("The %s gives the weights of the %ss, unless a file does.", l.title, t.Unit(p))
		t.Notes, t.Doubts = append(t.Notes, match.Notes...), append(t.Doubts, match.Doubts...)
	}
	if used {
		t.Notes = append(t.Notes, c.grid.numbers.Notes...)
	}
	return used, nil
}

// sideOf returns the places that a list is about, by their names or else by its role. It is nil if there are none.
func (t *Table) sideOf(l List) *Places {
	sources, targets := t.Sources.Shared(l), t.Targets.Shared(l)
	switch {
	case l.Role == Neither && sources < t.Sources.Count && targets < t.Targets.Count:
		return nil
	case sources > targets && (l.Role != Demand || targets < t.Targets.Count):
		return &t.Sources
	case targets > sources && (l.Role != Supply || sources < t.Sources.Count):
		return &t.Targets
	case l.Role == Supply || l.Role == Neither && t.Sources.Amounts == nil:
		return &t.Sources
	}
	return &t.Targets
}
