package costs

import (
	"math"
	"slices"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/upload/table"
)

// A verdict says how much speaks for a row and a column being margins.
type verdict int

const (
	unlikely verdict = iota
	// possible stays costs and likely becomes margins, each with a doubt.
	possible
	likely
	certain
	// proven margins add up alike and dwarf the costs.
	proven
)

// mostExtras bounds the lines along one edge of a table that hold something else than costs.
const mostExtras = 8

// findMargins takes the lines that are no costs out of both axes.
func (g *grid) findMargins() {
	down, across := &g.down, &g.across
	for _, a := range []*axis{down, across} {
		g.takeOutside(a)
	}
	if g.as == AsMatrix {
		return
	}
	g.dropFacts()
	g.takeNamedMargin(down)
	g.takeNamedMargin(across)
	g.dropSums(down, false)
	g.dropSums(across, false)
	if down.margin == none || across.margin == none {
		g.inferMargins()
	}
	g.questionLoneMargin(down)
	g.questionLoneMargin(across)
	g.dropSums(down, true)
	g.dropSums(across, true)
}

// dropFacts takes out the columns that describe the rows' places.
func (g *grid) dropFacts() {
	a := &g.across
	lines := slices.Clone(a.costs)
	if len(lines) > 2*mostExtras {
		lines = slices.Delete(lines, mostExtras, len(lines)-mostExtras)
	}
	for _, line := range lines {
		switch name := a.name(line); {
		case len(a.costs) < 3:
		case mentions(name, fixedWords) && isOnly(name, fixedWords, priceWords):
			a.remove(line)
			g.doubt(fixedCostDoubt, a.title(line))
		case len(name) > 2 && isCoordinate(name) && isOnly(name, coordinateWords) && slices.ContainsFunc(g.down.names, isAmountName):
			a.remove(line)
			g.notes.Add("Skipped %s, which holds no costs.", a.title(line))
		}
	}
}

const fixedCostDoubt = "The %s is not used: the bill counts only what each unit costs to ship."

func (g *grid) takeOutside(a *axis) {
	if !a.outside {
		return
	}
	a.remove(0)
	name, numbers := a.name(0), g.other(a).places
	if a == &g.across && marginRole(name) == Neither {
		texts := slices.DeleteFunc(g.column(numbers, a.places[0]), func(text string) bool { return text == "" })
		if table.IsIndexName(name) || !g.down.outside && (areConsecutive(texts) || !slices.ContainsFunc(g.down.names, isAmountName)) {
			g.down.aliases = append(g.down.aliases, g.column(numbers, a.places[0]))
			g.notes.Add("Skipped %s, which stands before the names of the rows.", a.title(0))
			return
		}
	}
	a.margin = 0
}

// takeNamedMargin takes the line that is called supply or demand, unless others are too: "Demand 1" is a place.
func (g *grid) takeNamedMargin(a *axis) {
	if a.names == nil || a.margin != none || len(a.costs) < 2 {
		return
	}
	named := slices.DeleteFunc(slices.Clone(a.costs), func(line int) bool { return marginRole(a.name(line)) == Neither })
	plain := slices.DeleteFunc(slices.Clone(named), func(line int) bool { return !isAmountName(a.name(line)) || hasCounter(a.name(line)) && len(named) > 1 })
	switch last := a.costs[len(a.costs)-1]; {
	case len(plain) > 0 && len(plain) < min(len(a.costs), mostExtras):
		usual := Supply
		if a == &g.down {
			usual = Demand
		}
		a.margin = plain[max(0, slices.IndexFunc(plain, func(line int) bool { return marginRole(a.name(line)) == usual }))]
	case slices.Equal(named, []int{last}) && len(strings.Fields(a.name(last))) <= 2:
		a.margin, plain = last, named
	default:
		return
	}
	for _, line := range plain {
		if line == a.margin {
			a.remove(line)
		} else if !couldBeDepartment(a.name(line)) {
			a.remove(line)
			g.doubt("The %s is not used: the amounts are those of %s.", a.title(line), a.title(a.margin))
		}
	}
}

func couldBeDepartment(name string) bool {
	return len(wordsOf(name)) == 1 && !strings.ContainsAny(name, "([") && mentions(name, departmentWords, supplyHints, demandHints)
}

// questionLoneMargin looks again at a margin without a partner. In an assignment, "Production" is a job like any other.
func (g *grid) questionLoneMargin(a *axis) {
	other := g.other(a)
	if a.margin == none || a.outside || other.margin != none || !couldBeDepartment(a.name(a.margin)) {
		return
	}
	mean, _ := g.survey(g.down.costs, g.across.costs, table.Empty)
	if e, fits := g.edgeAt(a, a.margin, none); fits && e.sum > 2*mean*float64(len(other.costs)) || inSeries(a.costNames()...) {
		return
	}
	if a.margin > a.costs[len(a.costs)-1] && mentions(a.name(a.margin), departmentWords) {
		g.doubt("The %s was read as amounts. If it holds costs, set %s.", a.title(a.margin), advice.Set(AsField, AsMatrix))
		return
	}
	a.costs, a.margin = slices.Sorted(slices.Values(append(a.costs, a.margin))), none
}

// dropSums takes out totals. One that does not add up the costs may be a margin, so it stays until those are settled.
func (g *grid) dropSums(a *axis, settled bool) {
	for k := len(a.costs) - 1; k > 0 && k >= len(a.costs)-3; k-- {
		line := a.costs[k]
		name, isLast := a.name(line), k == len(a.costs)-1
		switch {
		case !isSumName(name) || inSeries(name, a.name(a.costs[k-1])):
		case g.addsUp(a, line, a.costs) || a.margin != none && (isLast || table.IsTotalName(name)) || settled && isLast && a == &g.across && table.IsTotalName(name):
			a.remove(line)
			g.notes.Add("Skipped the totals in %s.", a.title(line))
		case settled && isLast:
			g.doubt("The %s is named like a total, but does not add up the others, so it was read as costs. Remove it if it is not.", a.title(line))
		}
	}
}

// addsUp reports whether a line holds the sums of some others.
func (g *grid) addsUp(a *axis, line int, terms []int) bool {
	const rounding = 0.01
	other, matches := g.other(a), 0
	for _, crossing := range other.costs {
		sum := 0.0
		for _, l := range terms {
			if value := g.value(g.cell(a, l, crossing)); l != line && isFinite(value) {
				sum += value
			}
		}
		if stated := g.value(g.cell(a, line, crossing)); stated != 0 && math.Abs(sum-stated) <= rounding*math.Abs(stated) {
			matches++
		}
	}
	return 2*matches > len(other.costs)
}

// inferMargins finds by their structure the margins that no name gives away.
func (g *grid) inferMargins() {
	down, across := &g.down, &g.across
	rows, columns := down.edges(), across.edges()
	if rows == nil || columns == nil {
		return
	}
	row, column := rows[0], columns[0]
	best := g.judge(row, column)
	for _, r := range rows {
		for _, c := range columns {
			if best >= certain || r == row && c == column {
				continue
			}
			// Margins that come first are rare, so more must speak for them.
			if found := g.judge(r, c); found == proven || found == certain && g.content(r, c) == table.Empty {
				row, column, best = r, c, found
			}
		}
	}
	isBare := down.names == nil && across.names == nil
	switch {
	case g.as == AsTableau:
	case best == unlikely:
		return
	case best == possible || isBare:
		g.doubt("Both %s and %s were read as costs, but could be demands and supplies. If they are, set %s.", down.title(row), across.title(column), advice.Set(AsField, AsTableau))
		return
	case best == likely:
		g.doubt("Going by the cell where they meet, %s and %s were read as amounts. If they are costs, set %s.", down.title(row), across.title(column), advice.Set(AsField, AsMatrix))
	}
	down.margin, across.margin = row, column
	down.remove(row)
	across.remove(column)
}

// edges returns the lines that may be the margin, the usual one first.
func (a *axis) edges() []int {
	switch {
	case a.margin != none:
		return []int{a.margin}
	case len(a.costs) < 2:
		return nil
	}
	return []int{a.costs[len(a.costs)-1], a.costs[0]}
}

// An edge is what a line has for and against being a margin.
type edge struct {
	// inner is the other lines of costs of its axis.
	inner []int
	sum   float64
	// known says that it is the margin. named says that its name could be a margin's,
	// and apart that it breaks the series of the others' names.
	known, named, apart bool
	// counted says that it goes on with such a series, and dummy that it is the place that textbooks add to even out the totals.
	counted, dummy bool
}

// edgeAt reports false for a line that cannot be a margin, given the line of the other axis that would be one too.
func (g *grid) edgeAt(a *axis, line, partner int) (e edge, ok bool) {
	name := a.name(line)
	e = edge{
		inner: slices.DeleteFunc(slices.Clone(a.costs), func(l int) bool { return l == line }),
		known: line == a.margin, named: marginRole(name) != Neither || isSumName(name), dummy: mentions(name, dummyWords),
	}
	for _, crossing := range g.other(a).costs {
		if crossing == partner {
			continue
		}
		value := g.value(g.cell(a, line, crossing))
		if !isAmount(value) {
			return e, false
		}
		e.sum += value
	}
	others := pick(a.names, e.inner)
	e.counted = !e.known && slices.ContainsFunc(others, func(other string) bool { return inSeries(name, other) })
	e.apart = others != nil && (name == "" || inSeries(others...))
	return e, e.sum > 0 && len(e.inner) > 0
}

func (g *grid) judge(row, column int) verdict {
	demand, rowFits := g.edgeAt(&g.down, row, column)
	supply, columnFits := g.edgeAt(&g.across, column, row)
	if !rowFits || !columnFits {
		return unlikely
	}
	corner, content := g.value(row, column), g.content(row, column)
	open := content != table.Number
	stated := areClose(corner, supply.sum) || areClose(corner, demand.sum)
	vacant := open || stated || corner == 0
	isSupply, isDemand, counted := supply.known || supply.named, demand.known || demand.named, supply.counted || demand.counted
	switch {
	case !counted && (isSupply && isDemand || (isSupply || isDemand) && open):
		return certain
	case !vacant:
		return unlikely
	}
	mean, alike := g.survey(demand.inner, supply.inner, content)
	balanced := areClose(supply.sum, demand.sum)
	large := min(supply.sum/float64(len(demand.inner)), demand.sum/float64(len(supply.inner))) > 2*mean
	switch isProven := balanced && large && !g.hasDiagonal() && len(supply.inner)+len(demand.inner) > 2; {
	case isProven && !counted:
		return proven
	case isProven && content == table.Empty:
		return likely
	case isProven:
		return possible
	case counted:
		return unlikely
	}
	if isSupply || isDemand {
		// Supplies of 20, 30 and 50 do not make the last depot a margin.
		unknown := supply
		if isSupply {
			unknown = demand
		}
		if balanced || large || unknown.apart && stated && !unknown.dummy {
			return certain
		}
		return unlikely
	}
	if len(supply.inner) < 2 || len(demand.inner) < 2 || g.hasDiagonal() {
		return unlikely
	}
	lone, apart := open && !alike, supply.apart || demand.apart
	isGap := lone && content == table.Empty
	switch {
	case supply.dummy || demand.dummy:
		return unlikely
	case (isGap || stated) && large, balanced && apart, lone && apart, supply.apart && demand.apart && open:
		return certain
	case balanced && (isGap || stated && len(supply.inner)+len(demand.inner) > 4):
		return certain
	case isGap, lone && large, balanced && stated:
		return likely
	case balanced && (lone || !open) || large:
		return possible
	}
	return unlikely
}

// survey returns the mean size of some costs, and whether one of their cells has the given content.
func (g *grid) survey(rows, columns []int, content table.Content) (mean float64, found bool) {
	sum, costs := 0.0, 0
	for _, row := range rows {
		for _, column := range columns {
			if value := g.value(row, column); isFinite(value) {
				sum, costs = sum+math.Abs(value), costs+1
			}
			found = found || g.content(row, column) == content
		}
	}
	return sum / float64(costs), found
}

// hasDiagonal knows the distances among one set of places. Its edges add up alike, and its corners are vacant.
func (g *grid) hasDiagonal() bool {
	rows, columns := g.down.costs, g.across.costs
	if len(rows) != len(columns) {
		return false
	}
	if names := g.down.costNames(); names != nil && slices.Equal(names[:len(names)-1], pick(g.across.names, columns[:len(columns)-1])) {
		return names[len(names)-1] == g.across.name(columns[len(columns)-1])
	}
	for k, row := range rows {
		if value := g.value(row, columns[k]); isFinite(value) && value != 0 {
			return false
		}
	}
	return true
}

func areClose(a, b float64) bool { return isFinite(a) && math.Abs(a-b) <= 1e-9*math.Abs(b) }

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func isAmount(value float64) bool { return value >= 0 && isFinite(value) }
