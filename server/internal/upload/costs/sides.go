package costs

import (
	"cmp"
	"slices"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/table"
)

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
	role := RoleOf(b.title())
	for _, name := range append([]string{b.title()}, headings[:min(len(headings), 1)]...) {
		role = cmp.Or(role, roleAmong(name, sourceWords, targetWords), roleAmong(name, senderWords, receiverWords))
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
