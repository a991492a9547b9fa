package costs

import (
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/table"
)

// A grid is a block that is read as a matrix: numbers, with names and margins along their edges.
type grid struct {
	// block is nil for an array, which has nothing but numbers.
	*block
	remarks
	// as is how it was asked to be read.
	as string
	// down has the rows, and across the columns.
	down, across axis
	corner       string
	numbers      *table.Table
}

// An axis is the rows or the columns of a grid. A line is one of them, counted among those with numbers.
type axis struct {
	unit string
	// places has each line's position on the sheet. names is nil, or has each line's name.
	places []int
	names  []string
	// aliases are further names, as where a code stands beside each.
	aliases [][]string
	// costs lists the lines that hold costs, and margin is the one that holds amounts, or none.
	costs  []int
	margin int
	// outside says that the first line stands beyond the other axis' names, so it cannot hold costs.
	outside bool
}

func (a *axis) name(line int) string {
	if a.names == nil || line == none {
		return ""
	}
	return a.names[line]
}

// title names a line in a message.
func (a *axis) title(line int) string {
	if name := a.name(line); name != "" {
		return a.unit + " " + prose.Quote(name)
	}
	return a.unit + " " + strconv.Itoa(a.places[line]+1)
}

// costNames returns nil if none of the lines of costs has a name.
func (a *axis) costNames() []string { return pick(a.names, a.costs) }

// pick returns the names of some lines, or nil if none of them has one.
func pick(all []string, lines []int) []string {
	if all == nil {
		return nil
	}
	names := make([]string, len(lines))
	for k, line := range lines {
		names[k] = all[line]
	}
	if !slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return nil
	}
	return names
}

func (a *axis) remove(line int) {
	a.costs = slices.DeleteFunc(a.costs, func(l int) bool { return l == line })
}

func (g *grid) other(a *axis) *axis {
	if a == &g.down {
		return &g.across
	}
	return &g.down
}

// cell returns the row and the column where a line of an axis crosses one of the other.
func (g *grid) cell(a *axis, line, crossing int) (row, column int) {
	if a == &g.down {
		return line, crossing
	}
	return crossing, line
}

func (g *grid) value(row, column int) float64 { return g.numbers.Row(row)[column] }

func (g *grid) content(row, column int) table.Content {
	if g.block == nil {
		return table.Number
	}
	return g.Content(g.down.places[row], g.across.places[column])
}

func (g *grid) setNumbers(t *table.Table) {
	g.numbers, g.notes = t, append(g.notes, t.Notes...)
	g.down.costs, g.down.margin = count(t.Rows), none
	g.across.costs, g.across.margin = count(len(t.Columns)), none
}

// newGrid finds the names along the edges of a block, and reads the numbers. It returns nil if there are none.
func newGrid(b *block, as string) (*grid, error) {
	g := &grid{block: b, as: as, down: axis{unit: "row"}, across: axis{unit: "column"}}
	header, rows := b.header, g.withoutRemarks(b.rows)
	if len(rows) > 1 && (header == none || b.filled(header) < b.filled(rows[0])-1) && g.isNumberedHeader(rows) {
		header, rows = rows[0], rows[1:]
	}
	tallies := b.tallies(rows)
	shift := g.missingCorner(header, rows, tallies)
	var columns []int
	for k, t := range tallies {
		isSigns := t[table.Relation] > 0 && t[table.Number] == 0
		if isNamed := header != none && b.Content(header, b.left+k-shift) != table.Empty; !isSigns && (t.filled() > 0 || isNamed) {
			columns = append(columns, b.left+k)
		}
	}
	if len(rows) == 0 || len(columns) == 0 {
		return nil, nil
	}
	if last := len(b.above) - 1; last >= 0 && header != none && b.isMarginAbove(b.above[last], header) {
		rows, g.down.outside = slices.Concat(b.above[last:], rows), true
	}
	g.down.places, g.across.places, g.across.names = rows, columns, b.headings(header, columns, shift)
	g.takeRowNames(tallies)
	g.dropComments(tallies)
	if !slices.ContainsFunc(g.across.places, func(column int) bool { return tallies[column-b.left][table.Number] > 0 }) {
		return nil, nil
	}
	t, err := b.Numbers(g.down.places, g.across.places, g.across.names)
	if err != nil {
		return nil, err
	}
	g.setNumbers(t)
	g.noteSurroundings(header)
	return g, nil
}

// withoutRemarks leaves out rows of <= signs, and single figures below the table such as "Total cost, 410".
func (g *grid) withoutRemarks(rows []int) []int {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return g.has(row, table.Relation) && !g.has(row, table.Number) })
	for len(rows) > 2 && g.filled(rows[0]) > 2 {
		last, lead := rows[len(rows)-1], g.lead(rows[len(rows)-1])
		setApart := g.startsAfterGap(last, rows[len(rows)-2]) && !g.startsAfterGap(rows[1], rows[0]) && !inSeries(lead, g.lead(rows[0]))
		if g.filled(last) > 2 || table.IsNumber(lead) || marginRole(lead) != Neither ||
			!setApart && !strings.Contains(lead, ":") && !mentions(lead, priceWords, gainWords) && !isSumName(lead) {
			break
		}
		g.notes.Add("Skipped %s below the table (%s).", prose.Quote(lead), g.Place(last))
		rows = rows[:len(rows)-1]
	}
	return rows
}

// isNumberedHeader reports whether the first row names the columns, although it has numbers.
func (g *grid) isNumberedHeader(rows []int) bool {
	top, below := rows[0], g.tallies(rows[1:])
	first := slices.IndexFunc(below, func(t tally) bool { return t.filled() > 0 })
	for first+1 < len(below) && below[first].isNames() && below[first+1].isNames() {
		first++
	}
	left := g.left + first
	corner, hasNames := g.Text(top, left), below[first].isNames()
	var numbers, words []string
	for column := left + 1; column < g.right; column++ {
		switch text := g.Text(top, column); g.Content(top, column) {
		case table.Number:
			numbers = append(numbers, text)
		case table.Word:
			words = append(words, text)
		case table.Mark:
			return false
		}
	}
	if g.Content(top, left) == table.Number {
		all := slices.Concat([]string{corner}, numbers)
		isShort := !g.Reaches(top, g.right-1) && g.filled(rows[1]) == g.filled(top)+1 && (hasNames || countsUp(g.column(rows[1:], left)))
		return isShort && (hasNames || countsUp(all)) || countsFrom(0, all) && g.allHaveDecimals(rows[1:])
	}
	if len(numbers) == 0 || !areDistinct(numbers) {
		return false
	}
	isCounting := areConsecutive(numbers) && len(numbers) > 1
	switch {
	case len(words) > 0:
		return corner == "" || isCounting && len(numbers) > 2 || len(words) >= len(numbers) && len(words) > 1 || isCornerName(corner) ||
			slices.ContainsFunc(words, isAmountName)
	case hasNames:
		return corner == "" || g.isHeaderAboveNames(corner, numbers, rows[1:], left)
	case g.Content(top, left) == table.Word:
		return isCornerName(corner) || !slices.ContainsFunc(numbers, func(n string) bool { return !isWhole(n) })
	}
	return g.isHeaderAboveNumbers(corner, numbers, rows[1:], left)
}

// isHeaderAboveNames tells "Worker,1,2,3" from a first worker whose costs happen to be those.
func (g *grid) isHeaderAboveNames(corner string, numbers []string, rows []int, left int) bool {
	names := g.column(rows, left)
	switch {
	case inSeries(corner, names[0]):
		return false
	case isCornerName(corner) && (areRising(numbers) || !isCornerName(names[0])):
		return true
	case !areConsecutive(numbers) || len(numbers) < 2:
		return false
	case inSeries(names...) || len(numbers) > 3 || len(numbers) == 3 && len(rows) == 3:
		return true
	case countsUp(numbers) && len(numbers) == 3:
		g.doubt("The row %s counts %s, and was read as costs. If it numbers the columns, empty its first cell.", prose.Quote(corner), strings.Join(numbers, ", "))
	}
	return false
}

// isHeaderAboveNumbers tells an empty corner between numbered places from a first route that is forbidden.
func (g *grid) isHeaderAboveNumbers(corner string, numbers []string, rows []int, left int) bool {
	names := slices.DeleteFunc(g.column(rows, left), func(name string) bool { return name == "" || isAmountName(name) })
	if !areDistinct(names) || slices.ContainsFunc(slices.Concat(names, numbers), func(n string) bool { return !isWhole(n) }) {
		return corner == "" && len(names) > 1 && slices.Equal(names, numbers) && !g.hasEmptyDiagonal(rows, left)
	}
	switch {
	case g.as == AsMatrix && !countsUp(numbers):
		return false
	case len(numbers) > 1 && areConsecutive(numbers) && areConsecutive(names):
		return corner == "" || corner == "." || len(numbers) > 2
	case corner != "" || g.hasEmptyDiagonal(rows, left) && !areRising(numbers):
		return false
	case slices.Equal(names, numbers) && !g.hasEmptyDiagonal(rows, left), countsUp(numbers) && len(numbers) > 1, countsUp(names) && len(names) > 1:
	case areRising(numbers) && areRising(names) && len(numbers)+len(names) > 4, sameLength(numbers) > 2 && sameLength(names) > 2:
	default:
		g.doubt("The first cell is empty, so the first row and column were read as the numbers of places. If they are costs, set %s.", advice.Set(AsField, AsMatrix))
	}
	return true
}

func (g *grid) hasEmptyDiagonal(rows []int, left int) bool {
	for k, row := range rows {
		if g.Content(row, left+1+k) != table.Empty {
			return false
		}
	}
	return true
}

// allHaveDecimals knows the rows below pandas' header 0, 1, 2.
func (g *grid) allHaveDecimals(rows []int) bool {
	return len(rows)*g.filled(rows[0]) >= 9 && !slices.ContainsFunc(rows, func(row int) bool {
		return slices.ContainsFunc(g.texts(row), func(text string) bool { return !strings.ContainsAny(text, ".,ei") })
	})
}

func (b *block) column(rows []int, column int) []string {
	names := make([]string, len(rows))
	for k, row := range rows {
		names[k] = b.name(row, column)
	}
	return names
}

// missingCorner returns 1 if the header starts above the names of the rows and ends a cell early, as R prints it.
func (g *grid) missingCorner(header int, rows []int, tallies []tally) int {
	if header == none || len(rows) == 0 || g.Content(header, g.left) == table.Empty {
		return 0
	}
	end := g.left + len(g.contents(header))
	isShort := !g.Reaches(header, end) && slices.ContainsFunc(rows, func(row int) bool { return len(g.contents(row)) == end-g.left+1 })
	if !isShort || !tallies[0].isNames() && !countsUp(slices.DeleteFunc(g.column(rows, g.left), isAmountName)) {
		return 0
	}
	if corner := g.Text(header, g.left); isCornerName(corner) && marginRole(g.lead(rows[len(rows)-1])) != Neither && marginRole(g.Text(header, end-1)) == Neither {
		return 0 // it is the margin that has no name
	}
	return 1
}

// takeRowNames takes the columns before the first of costs: names, or numbers that stand for names.
func (g *grid) takeRowNames(tallies []tally) {
	a := &g.across
	isNames := func(line int) bool {
		if line >= len(a.places)-1 {
			return false
		}
		t := tallies[a.places[line]-g.left]
		return t.isNames() || t[table.Number] == 0 && t[table.Mark] > 0 && strings.Trim(strings.Join(g.column(g.down.places, a.places[line]), ""), "XM") == "" &&
			a.names != nil && line == 0 && isCornerName(a.name(0))
	}
	start := 0
	if a.outside = !isNames(0) && isNames(1); a.outside {
		start = 1
	}
	end := start
	for isNames(end) {
		end++
	}
	if end == start && g.hasNumberedRows() {
		end++
	}
	for line := start; line < end; line++ {
		names := g.column(g.down.places, a.places[line])
		if g.down.names == nil || distinctNames(names) > distinctNames(g.down.names) {
			names, g.down.names = g.down.names, names
		}
		if names != nil {
			g.down.aliases = append(g.down.aliases, names)
		}
		g.corner = strings.TrimSpace(g.corner + " " + a.name(line))
	}
	// A margin's name may stand in another of these columns, as in a merged cell.
	for k, name := range g.down.names {
		if row := g.down.places[k]; name == "" && !table.IsNumber(g.lead(row)) && g.Content(row, a.places[start]) == table.Word {
			g.down.names[k] = g.name(row, a.places[start])
		}
	}
	if a.places = slices.Delete(a.places, start, end); a.names != nil {
		a.names = slices.Delete(a.names, start, end)
	}
	if g.corner == "" && len(a.names) > 0 && countsFrom(0, a.names) || a.names != nil && g.down.names == nil && countsFrom(0, a.names) {
		g.notes.Add("Skipped the numbering 0, 1, 2, ... along the edges.")
		if a.names = nil; countsFrom(0, g.down.names) {
			g.down.names = nil
		}
	}
}

func distinctNames(names []string) int {
	return len(slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(names))), func(name string) bool { return name == "" || isAmountName(name) }))
}

// hasNumberedRows reports whether the first column names the rows, although it has numbers.
func (g *grid) hasNumberedRows() bool {
	a := &g.across
	if len(a.places) < 2 {
		return false
	}
	all := g.column(g.down.places, a.places[0])
	names := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !table.IsNumber(name) })
	if slices.ContainsFunc(all, isAmountName) {
		return true
	}
	if a.names == nil || isAmountName(a.name(0)) {
		return false
	}
	corner, others := a.name(0), slices.DeleteFunc(slices.Clone(a.names[1:]), isAmountName)
	switch {
	case corner == "" || table.IsIndexName(corner):
		return true
	case inSeries(corner, a.name(1)) || table.IsNumber(corner) || !areDistinct(names):
		return false
	case isCornerName(corner) && !isCornerName(a.name(1)) || table.IsNumber(a.name(1)):
		return true
	case slices.ContainsFunc(names, func(name string) bool { return !isWhole(name) }):
		return false
	}
	return len(others) == 0 || areConsecutive(names) && (len(names) > 2 || inSeries(others...)) || inSeries(others...) && sameLength(names) > 2 && areRising(names)
}

// dropComments leaves out the columns at the right that hold only words, or a stray figure under no name.
func (g *grid) dropComments(tallies []tally) {
	a := &g.across
	for last := len(a.places) - 1; last > 0 && a.names != nil; last-- {
		t, place := tallies[a.places[last]-g.left], a.places[last]
		isComment := t[table.Number] == 0 && t[table.Word] > 0 && !inSeries(a.name(last), a.name(last-1))
		isStray := a.name(last) == "" && place > a.places[last-1]+1 && t[table.Number] < len(g.down.places)-1
		if !isComment && !isStray {
			return
		}
		g.notes.Add("Skipped %s, which holds no costs.", a.title(last))
		a.places, a.names = a.places[:last], a.names[:last]
	}
}

func (g *grid) noteSurroundings(header int) {
	above := g.above
	if g.down.outside {
		above = above[:len(above)-1]
	}
	if g.header != none && g.header != header {
		above = append(slices.Clone(above), g.header)
	}
	g.noteText(g.block, above)
}

func wholeNumbers(texts []string) []int {
	numbers := make([]int, len(texts))
	for k, text := range texts {
		var err error
		if numbers[k], err = strconv.Atoi(text); err != nil {
			return nil
		}
	}
	return numbers
}

func areRising(texts []string) bool {
	numbers := wholeNumbers(texts)
	return len(numbers) > 0 && slices.IsSorted(numbers) && areDistinct(texts)
}

func areConsecutive(texts []string) bool {
	numbers := wholeNumbers(texts)
	return areRising(texts) && numbers[len(numbers)-1]-numbers[0] == len(numbers)-1
}

func countsFrom(start int, texts []string) bool {
	return len(texts) > 0 && texts[0] == strconv.Itoa(start) && areConsecutive(texts)
}

func countsUp(texts []string) bool { return countsFrom(0, texts) || countsFrom(1, texts) }

// sameLength returns the length that all the texts have, as postal codes do, or 0.
func sameLength(texts []string) int {
	if len(texts) == 0 || slices.ContainsFunc(texts, func(text string) bool { return len(text) != len(texts[0]) }) {
		return 0
	}
	return len(texts[0])
}
