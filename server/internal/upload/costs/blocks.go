package costs

import (
	"cmp"
	"slices"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/table"
)

// none is the position of something that is not there.
const none = -1

// mostBlocks bounds the work on a sheet that is strewn with cells.
const mostBlocks = 64

// A block is one table of a sheet, with whatever stands above it.
type block struct {
	*table.Sheet
	// left and right bound its columns. The first is in, and the second is out.
	left, right int
	// above holds the rows before its header, which is a row of words or none.
	above  []int
	header int
	rows   []int
	// units holds the row of units below the header, and below the text after the last row.
	units, below []int
}

// findBlocks returns the tables that stand below and beside each other on the sheets.
func findBlocks(sheets []*table.Sheet) (blocks []*block) {
	for _, sheet := range sheets {
		whole := &block{Sheet: sheet, header: none, rows: count(sheet.Rows())}
		for _, row := range whole.rows {
			whole.right = max(whole.right, len(sheet.Contents(row)))
		}
		for _, strip := range whole.splitAcross() {
			for _, band := range strip.splitDown() {
				parts := band.splitAcross()
				if len(parts) == 1 {
					blocks = append(blocks, band)
					continue
				}
				for _, part := range parts {
					blocks = append(blocks, part.splitDown()...)
				}
			}
		}
	}
	return blocks
}

func count(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// contents returns what a row holds from the block's left on.
func (b *block) contents(row int) []table.Content {
	all := b.Contents(row)
	return all[min(b.left, len(all)):min(b.right, len(all))]
}

func (b *block) has(row int, content table.Content) bool {
	return slices.Contains(b.contents(row), content)
}

func isFilled(c table.Content) bool { return c != table.Empty }

func (b *block) filled(row int) (cells int) {
	for _, c := range b.contents(row) {
		if isFilled(c) {
			cells++
		}
	}
	return cells
}

// texts returns the cells of a row that are not empty.
func (b *block) texts(row int) (texts []string) {
	for k, c := range b.contents(row) {
		if isFilled(c) {
			texts = append(texts, b.Text(row, b.left+k))
		}
	}
	return texts
}

// lead returns the first cell of a row that is not empty.
func (b *block) lead(row int) string {
	return b.Text(row, b.left+slices.IndexFunc(b.contents(row), isFilled))
}

// name returns a cell as a label. It shares no memory with the sheet.
func (b *block) name(row, column int) string {
	if row == none {
		return ""
	}
	return strings.Clone(table.CleanLabel(b.Text(row, column)))
}

func (b *block) allRows() []int {
	if b.header == none {
		return slices.Concat(b.above, b.rows)
	}
	return slices.Concat(b.above, []int{b.header}, b.rows)
}

// title is all that the file calls the block.
func (b *block) title() string {
	titles := []string{b.Name}
	for _, row := range b.above[max(0, len(b.above)-3):] {
		titles = append(titles, b.lead(row))
	}
	return strings.NewReplacer("(", " ", "[", " ").Replace(strings.TrimSpace(strings.Join(titles, " ")))
}

// where names the block in a message.
func (b *block) where() string {
	top := b.allRows()[0]
	return prose.Quote(b.lead(top)) + " (" + b.Place(top) + ")"
}

// tally counts the contents of each column, from the block's left on.
type tally [table.Relation + 1]int

func (t tally) filled() int {
	return t[table.Number] + t[table.Word] + t[table.Mark] + t[table.Relation]
}

// isNames goes by the majority, so that a word among numbers is a mistake and a number among names is a name.
func (t tally) isNames() bool { return t[table.Word] > t[table.Number] }

func (b *block) tallies(rows []int) []tally {
	tallies := make([]tally, b.right-b.left)
	for _, row := range rows {
		for k, c := range b.contents(row) {
			tallies[k][c]++
		}
	}
	return tallies
}

// splitAcross parts tables that stand side by side. An empty column alone does not: margins are often set apart by one.
func (b *block) splitAcross() []*block {
	rows := b.allRows()
	tallies := b.tallies(slices.DeleteFunc(slices.Clone(rows), func(row int) bool { return !b.has(row, table.Number) }))
	hasNumbers := func(t tally) bool { return t[table.Number] > 0 }
	var parts []*block
	start, tried := 0, 0
	for k := 1; k < len(tallies)-1 && tried < mostBlocks; k++ {
		if tallies[k-1].filled() > 0 || tallies[k].filled() == 0 || tallies[k+1].filled() == 0 {
			continue
		}
		tried++
		before, after := b.within(rows, start, k), b.within(rows, k, len(tallies))
		if slices.ContainsFunc(tallies[start:k], hasNumbers) && slices.ContainsFunc(tallies[k:], hasNumbers) &&
			(tallies[k].isNames() || before.isMirroredBy(after)) {
			parts, start = append(parts, before), k
		}
	}
	if parts == nil {
		return []*block{b}
	}
	return append(parts, b.within(rows, start, len(tallies)))
}

// within returns some of the block's columns, counted from its left, without a header yet.
func (b *block) within(rows []int, from, to int) *block {
	return &block{Sheet: b.Sheet, left: b.left + from, right: b.left + to, header: none, rows: rows}
}

// isMirroredBy reports whether the first names of two blocks repeat, or speak of supply in one and demand in the other.
func (b *block) isMirroredBy(other *block) bool {
	own, others := b.topWords(), other.topWords()
	return slices.ContainsFunc(own, func(word string) bool {
		role := RoleOf(word)
		return slices.ContainsFunc(others, func(o string) bool { return o == word || role != Neither && RoleOf(o) == role.Opposite() })
	})
}

func (b *block) topWords() (words []string) {
	for _, row := range b.rows[:min(len(b.rows), 8)] {
		if b.has(row, table.Number) {
			break
		}
		texts := b.texts(row)
		words = append(words, texts[:min(len(texts), 8)]...)
	}
	return slices.DeleteFunc(words, table.IsUnit)
}

// splitDown parts tables that stand below each other, and finds the header of each.
func (b *block) splitDown() (bands []*block) {
	rows := slices.DeleteFunc(b.allRows(), func(row int) bool { return !slices.ContainsFunc(b.contents(row), isFilled) })
	for len(rows) > 0 && len(bands) < mostBlocks {
		band := b.within(nil, 0, b.right-b.left)
		rows = band.takeRows(band.takeTop(rows))
		if len(band.rows) > 0 {
			bands = append(bands, band)
		} else if len(bands) > 0 {
			bands[len(bands)-1].below = band.allRows()
		}
	}
	if len(rows) > 0 && len(bands) > 0 {
		last := bands[len(bands)-1]
		last.rows = append(last.rows, rows...)
	}
	return bands
}

// isText reports whether a row is a title or a header. A name beside marks alone is a place without routes.
func (b *block) isText(row int) bool {
	if b.has(row, table.Number) {
		return false
	}
	contents := b.contents(row)
	first := slices.IndexFunc(contents, isFilled)
	if slices.Contains(contents[first+1:], table.Word) || b.filled(row) == 1 && contents[first] == table.Word {
		return true
	}
	// The columns may be called X and M.
	texts := b.texts(row)
	return b.header == none && len(b.rows) == 0 && areDistinct(texts) && strings.Contains("xXmM", texts[len(texts)-1])
}

func (b *block) startsAfterGap(row, previous int) bool { return b.AfterBlank(row) || row != previous+1 }

// takeTop takes the titles and the header, and returns the other rows.
func (b *block) takeTop(rows []int) []int {
	start := b.dataStart(rows)
	width := 0
	for _, row := range rows[start:min(len(rows), start+3)] {
		if b.has(row, table.Number) {
			width = max(width, b.filled(row))
		}
	}
	for k := start - 1; k >= 0; k-- {
		row := rows[k]
		if k > 0 && b.isText(rows[k-1]) && b.canHead(rows[k-1], width) && (b.isUnits(row) || b.isFaultyRow(row, rows[k-1], width)) {
			continue
		}
		if b.isText(row) && b.canHead(row, width) {
			b.above, b.header = rows[:k:k], row
			if k+2 < len(rows) && b.isUnits(rows[k+1]) {
				b.units, k = rows[k+1:k+2], k+1
			}
			return rows[k+1:]
		}
		if b.startsAfterGap(row, rows[max(k-1, 0)]) || b.filled(row) > 1 {
			break
		}
	}
	b.above = rows[:start:start]
	return rows[start:]
}

// isUnits knows the row below a header that has its units, or pandas' name for the rows.
func (b *block) isUnits(row int) bool {
	if b.has(row, table.Number) {
		return false
	}
	texts := b.texts(row)
	if len(texts) == 1 {
		return NamesPlaces(texts[0]) || b.contents(row)[0] == table.Empty && b.Content(row, b.left+1) == table.Empty && table.IsUnit(texts[0])
	}
	isLetters := areDistinct(texts) && sameLength(texts) == 1
	isStruckOut := b.contents(row)[0] == table.Word && !b.has(row, table.Empty) && !slices.Contains(b.contents(row)[1:], table.Word) && !table.IsUnit(texts[0])
	return !isLetters && !isStruckOut && !slices.ContainsFunc(texts[1:], func(text string) bool { return !table.IsUnit(text) })
}

// isFaultyRow reports whether a row without numbers stands below a whole header, and so must be data.
func (b *block) isFaultyRow(row, above, width int) bool {
	return !b.startsAfterGap(row, above) && b.filled(above) >= max(width-1, b.filled(row)-1, 2) && areDistinct(b.texts(above)) &&
		b.contents(row)[0] == table.Word && !isCornerName(b.lead(row)) && !strings.Contains(b.lead(above), ":") && !slices.ContainsFunc(b.texts(row), isAmountName)
}

// canHead reports whether a row of words has a name for most columns of a table of some width.
func (b *block) canHead(row, width int) bool {
	if cells := b.filled(row); cells > 1 {
		return 2*cells >= width
	}
	return width == 1 || width == 2 && !isFilled(b.contents(row)[0])
}

// dataStart passes over text, and over numbers above a header: the details of an export, or a margin.
func (b *block) dataStart(rows []int) (start int) {
	const mostDetails = 12
	for start < len(rows) && b.isText(rows[start]) {
		start++
	}
	if start > 0 && b.filled(rows[start-1]) > 1 && start < len(rows) && !strings.HasSuffix(b.lead(rows[start-1]), ":") &&
		(start+1 == len(rows) || !b.isText(rows[start+1]) || b.filled(rows[start+1]) <= b.filled(rows[start])) {
		return start
	}
	widest := 0
	for k := start; k < min(len(rows)-1, start+mostDetails); k++ {
		row, cells := rows[k], b.filled(rows[k])
		isDetail := b.Content(row, b.left) == table.Word && cells <= 2 && strings.Contains(b.lead(row), ":")
		switch {
		case k == start && (isDetail || b.isText(row)):
			start++
		case !b.isText(row):
			widest = max(widest, cells)
		case cells > 1 && b.has(rows[k+1], table.Number) && (widest <= 2 && cells > 2 && k-start < 3 && !b.isList(rows[:k]) || k == start+1 && b.isMarginAbove(rows[start], row)):
			return k + 1
		case cells > 1:
			return start
		}
	}
	return start
}

// isList reports whether rows above a header are supplies or demands, and no details of an export.
func (b *block) isList(rows []int) bool {
	return slices.ContainsFunc(rows, func(row int) bool { return slices.ContainsFunc(b.texts(row), isAmountName) })
}

// isMarginAbove reports whether a row has a number above each name of a header, and no place's name before them.
func (b *block) isMarginAbove(row, header int) bool {
	numbers := 0
	for column := b.left; column < b.right; column++ {
		if b.Content(row, column) == table.Number && b.Content(header, column) != table.Empty {
			numbers++
		}
	}
	return header == row+1 && numbers > 1 && numbers >= b.filled(header)-2 &&
		(b.Content(row, b.left) == table.Empty || b.Content(header, b.left) == table.Empty || marginRole(b.lead(row)) != Neither)
}

// takeRows takes rows of data until another table begins, and returns the rest.
// Whatever could be a faulty row is taken, so that it is refused and not lost.
func (b *block) takeRows(rows []int) []int {
	b.rows = make([]int, 0, len(rows))
	for k, row := range rows {
		if k > 0 && b.endsBefore(rows[k-1], rows[k:]) {
			b.rows = slices.Clone(b.rows)
			return rows[k:]
		}
		if !b.repeatsHeader(row) {
			b.rows = append(b.rows, row)
		}
	}
	return nil
}

func (b *block) repeatsHeader(row int) bool {
	return b.header != none && b.lead(row) == b.lead(b.header) && slices.Equal(b.texts(row), b.texts(b.header))
}

func (b *block) endsBefore(previous int, rest []int) bool {
	row, gap := rest[0], b.startsAfterGap(rest[0], previous)
	if len(b.rows) == 0 {
		return false
	}
	top := b.rows[0]
	if b.header != none {
		top = b.header
	}
	startsOver := len(rest) > 1 && b.lead(rest[1]) == b.lead(b.rows[0])
	switch {
	case gap && !b.isText(row) && b.lead(row) == b.lead(b.rows[0]) && isAmountName(b.lead(previous)):
		return true
	case !b.isText(row) && len(rest) == 2 && b.Content(row, b.left) == table.Word:
		// Supplies and demands may be listed in two rows below the costs.
		return isAmountName(b.lead(row)) && isAmountName(b.lead(rest[1])) && marginRole(b.lead(row)) != marginRole(b.lead(rest[1]))
	case !b.isText(row):
		return gap && b.header == none && len(b.rows) > 1 && len(rest) > 1 && b.lead(rest[1]) == b.lead(b.rows[1]) && b.sharesNames(row, top)
	case b.repeatsHeader(row):
		return startsOver && (gap || b.filled(row) > 3)
	case b.filled(row) > 1:
		return gap || b.sharesNames(row, top) || b.isList(rest[:1])
	}
	text := b.lead(row)
	switch {
	case strings.Contains(text, ":") || isAmountName(text):
		return true
	case len(rest) > 1 && !b.isText(rest[1]) && !b.startsAfterGap(rest[1], row):
		return gap && (b.header == none || startsOver || mentions(text, planWords, priceWords, supplyWords, demandWords))
	}
	return gap || !inSeries(text, b.lead(previous)) && (len(rest) > 1 && b.filled(rest[1]) > 1 || strings.Count(text, " ") > 1 || !b.Reaches(row, b.left+1) && strings.Contains(text, " "))
}

// sharesNames reports whether most of a row's cells are those of an earlier header.
func (b *block) sharesNames(row, header int) bool {
	same := 0
	for column := b.left + 1; column < b.right; column++ {
		if text := b.Text(row, column); text != "" && text == b.Text(header, column) {
			same++
		}
	}
	return same > 1 && 2*same >= b.filled(header)-1
}

// headings returns the header's name for some columns. Where it has none, the row above may, as over merged cells.
func (b *block) headings(header int, columns []int, shift int) []string {
	if header == none {
		return nil
	}
	names, upper := make([]string, len(columns)), none
	if last := len(b.above) - 1; last >= 0 && b.above[last] == header-1 && !b.has(header-1, table.Number) {
		upper = header - 1
	}
	for i, column := range columns {
		if names[i] = b.name(header, column-shift); i > 0 {
			names[i] = cmp.Or(names[i], b.name(upper, column))
		}
	}
	return names
}
