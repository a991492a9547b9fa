package costs

import (
	"cmp"
	"slices"

	"earthmover/server/internal/prose"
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
			role, isSole := Neither, len(a.costs) == 1 && (len(crossings) > 1 || a == &g.across)
			switch {
			case RoleOf(name) != Neither && !hasCounter(name) || isAmountName(name):
				role = marginRole(name)
			case mentions(name, priceWords, fixedWords) || !isSole && !mentions(name, table.WeightNames):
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

// Side reads the table of a file that lists one side's places, if the file has one for each side: beside each other,
// below each other or on two sheets. It returns nil and no error otherwise. Amounts says that its title calls it supply or demand.
func Side(sheets []*table.Sheet, role Role) (t *table.Table, amounts bool, err error) {
	var blocks []*block
	for _, b := range findBlocks(sheets) {
		for _, part := range b.splitAtRepeat() {
			if part.isListOfPlaces() {
				blocks = append(blocks, part)
			}
		}
	}
	find := func(role Role) int { return slices.IndexFunc(blocks, func(b *block) bool { return b.role() == role }) }
	own, other := find(role), find(role.Opposite())
	if own == none || other == none {
		if len(blocks) != 2 || blocks[0].Sheet != blocks[1].Sheet || blocks[0].left == blocks[1].left || !blocks[0].sharesHeadings(blocks[1]) {
			return nil, false, nil
		}
		switch {
		case own != none:
		case other != none:
			own = 1 - other
		default:
			own = int(role - Supply)
		}
	}
	b := blocks[own]
	columns := count(b.right)[b.left:]
	if t, err = b.Part(b.allRows()[len(b.above):], columns); err != nil {
		return nil, false, err
	}
	t.Notes.Add("The file has %s, and this side is the one at %s.", prose.Counted(len(blocks), "list")+" of places", b.where())
	return t, RoleOf(b.title()) != Neither, nil
}

// isListOfPlaces tells places with their figures from a table of costs.
func (b *block) isListOfPlaces() bool {
	if b.header == none {
		return RoleOf(b.title()) != Neither
	}
	headings := b.texts(b.header)
	return !slices.ContainsFunc(b.rows[max(0, len(b.rows)-3):], func(row int) bool { return len(b.rows) > 1 && isAmountName(b.lead(row)) }) &&
		(slices.ContainsFunc(headings, isCoordinate) || !mentions(b.title(), priceWords, lengthWords, gainWords) && newRouteList(b, Auto) == nil)
}

// role says which side a list of places is, by its amounts or else by what it calls the places.
func (b *block) role() Role {
	var headings []string
	if b.header != none {
		headings = b.texts(b.header)
	}
	var found [3]bool
	for _, heading := range headings {
		found[RoleOf(heading)] = true
	}
	switch {
	case found[Supply] && !found[Demand]:
		return cmp.Or(RoleOf(b.title()), Supply)
	case found[Demand] && !found[Supply]:
		return cmp.Or(RoleOf(b.title()), Demand)
	}
	senders, receivers := slices.Concat(senderWords, fromWords[:6]), slices.Concat(receiverWords, toWords[:7])
	role := cmp.Or(RoleOf(b.title()), roleAmong(b.title(), senders, receivers))
	if len(headings) > 0 {
		role = cmp.Or(role, roleAmong(headings[0], senders, receivers))
	}
	return role
}

func (b *block) sharesHeadings(other *block) bool {
	if b.header == none || other.header == none {
		return false
	}
	theirs := other.texts(other.header)
	return slices.ContainsFunc(b.texts(b.header), func(heading string) bool { return isCoordinate(heading) && slices.Contains(theirs, heading) })
}

// splitAtRepeat parts two lists that touch, as in "depot,x,y,supply,shop,x,y,demand".
func (b *block) splitAtRepeat() []*block {
	width := b.right - b.left
	if b.header == none || width%2 != 0 || width < 4 || width > mostFields {
		return []*block{b}
	}
	first, second := b.within(b.allRows(), 0, width/2), b.within(b.allRows(), width/2, width)
	halves := slices.Concat(first.splitDown(), second.splitDown())
	if len(halves) != 2 {
		return []*block{b}
	}
	tallies := b.tallies(b.rows)
	hasOwnNames := tallies[0].isNames() && tallies[width/2].isNames() && halves[0].role() != Neither && halves[1].role() == halves[0].role().Opposite()
	if !hasOwnNames && !halves[0].sharesHeadings(halves[1]) {
		return []*block{b}
	}
	return halves
}
