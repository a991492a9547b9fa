package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
)

// Content says what a cell of a [Sheet] holds.
type Content uint8

// The contents.
const (
	Empty Content = iota
	// Number is also what stands in for one, such as NaN or #N/A.
	Number
	Word
	// Mark is how people strike out a cell: a dot, a dash, an x, or the textbooks' M.
	Mark
	// Relation is the <= or = of a constraint.
	Relation
)

var signs = map[string]Content{
	"x": Mark, "X": Mark, "xx": Mark, "XX": Mark, "xxx": Mark, "XXX": Mark, "×": Mark, "✗": Mark, "✕": Mark, "х": Mark, "Х": Mark,
	"M": Mark, "m": Mark, "М": Mark, "+M": Mark, "-M": Mark, "big M": Mark, "Big M": Mark, "BigM": Mark, "bigM": Mark,
	"no route": Mark, "No route": Mark, "forbidden": Mark, "Forbidden": Mark,
	"=": Relation, "==": Relation, "<=": Relation, ">=": Relation, "=<": Relation, "=>": Relation,
	"<": Relation, ">": Relation, "≤": Relation, "≥": Relation,
}

func contentOf(cell string) Content {
	switch {
	case cell == "":
		return Empty
	case IsNumber(cell):
		return Number
	case signs[cell] != Empty:
		return signs[cell]
	case strings.Trim(cell, ".·…-‐‑‒–—―−－") == "":
		return Mark
	case isMissing(cell) && cell != "NA" || hasUnit(cell):
		return Number
	}
	return Word
}

// Sheet is cells as they were written, before anything is taken for a header. It leaves out blank rows and comments.
type Sheet struct {
	// Name is that of a workbook's sheet, or the key of a part of JSON.
	Name, Format string
	// Unit is what the file calls a row in messages.
	Unit  string
	Notes advice.Notes

	separator byte
	// text holds all cells end to end, which takes a third of the memory that a string for each would.
	text     strings.Builder
	ends     []uint32
	contents []Content
	rows     []sheetRow
}

type sheetRow struct {
	line, first, length, padded int32
	afterBlank                  bool
}

// NewSheet returns an empty sheet for a format that stores numbers as such.
func NewSheet(name, format, unit string) *Sheet {
	return &Sheet{Name: name, Format: format, Unit: unit, separator: typed, ends: []uint32{0}}
}

// Add appends a row.
func (s *Sheet) Add(line int, cells ...string) error {
	return s.add(&record{line: line, cells: cells, padded: len(cells)})
}

func (s *Sheet) add(r *record) error {
	if err := guard.CheckTable(1, len(r.cells)); err != nil {
		return err
	}
	if err := guard.CheckTable(len(s.rows), len(s.contents)/(len(s.rows)+1)); err != nil {
		return err
	}
	s.rows = append(s.rows, sheetRow{
		line: int32(r.line), first: int32(len(s.contents)), length: int32(len(r.cells)), padded: int32(r.padded), afterBlank: r.afterBlank,
	})
	previous := Empty
	for _, cell := range r.cells {
		content := contentOf(cell)
		// After a number or a name, "30 bales" is a measurement. At the start of a row, it is a name.
		if content == Word && previous != Empty {
			if _, unit := CutUnit(cell); unit != "" {
				content = Number
			}
		}
		s.text.WriteString(cell)
		s.ends, s.contents, previous = append(s.ends, uint32(s.text.Len())), append(s.contents, content), content
	}
	return nil
}

// Split reads the cells of delimited or spaced text.
func Split(text Text) (*Sheet, error) {
	scan := newScanner(text.Content, false)
	if scan.separator == spaces {
		scan.phrases = scan.phrases || hasUnevenNames(scan)
		scan = alignedScanner(scan)
	}
	s := NewSheet("", "table", "line")
	if s.separator = scan.separator; text.Note != "" {
		s.Notes.Add("%s", text.Note)
	}
	return s, s.fill(scan)
}

func (s *Sheet) fill(scan scanner) error {
	lines := min(strings.Count(scan.rest, "\n")+1, len(scan.rest)/8)
	cells := min(lines+strings.Count(scan.rest, string(scan.separator)), len(scan.rest)/2, guard.MaxValues)
	s.text.Grow(len(scan.rest))
	s.rows, s.ends, s.contents = slices.Grow(s.rows, min(lines, guard.MaxPoints)), slices.Grow(s.ends, cells), slices.Grow(s.contents, cells)
	for r := new(record); scan.next(r); {
		if r.comment != "" && (len(r.cells) < 2 || !r.hasNumber()) || isRule(r.cells) {
			continue
		}
		if err := s.add(r); err != nil {
			return err
		}
	}
	return nil
}

// isRule knows a line that is drawn across a table, as below Markdown's header.
func isRule(cells []string) bool {
	long := false
	for _, cell := range cells {
		if cell != "" && cell[0] >= '0' && cell[0] <= '9' || strings.Trim(cell, "-=:+_|") != "" {
			return false
		}
		long = long || len(cell) > 2 || strings.Contains(cell, ":")
	}
	return long
}

var wideGap = regexp.MustCompile(`[ \t]{2,}|\t`)

// alignedScanner lets names have spaces in them, as in "Plant 1", if wider gaps part the columns of a short text.
func alignedScanner(scan scanner) scanner {
	const longest = 1 << 16
	if len(scan.rest) > longest {
		return scan
	}
	var tabbed strings.Builder
	phrases := false
	for line := range strings.SplitSeq(scan.rest, "\n") {
		cells := wideGap.Split(strings.TrimSpace(line), -1)
		for _, cell := range cells {
			words := strings.Fields(cell)
			if len(words) < 2 || isComment(line) {
				continue
			}
			last, before := contentOf(words[len(words)-1]), contentOf(words[len(words)-2])
			if before != Word && last != Word || len(cells) == 1 && last == Number && !strings.Contains(cell, ":") {
				return scan
			}
			phrases = phrases || len(cells) > 1
		}
		tabbed.WriteString(strings.Join(cells, "\t") + "\n")
	}
	if !phrases {
		return scan
	}
	return scanner{rest: tabbed.String(), separator: '\t', line: scan.line}
}

// hasUnevenNames reports whether the first rows of spaced text start with names of one word and of several.
func hasUnevenNames(scan scanner) bool {
	lengths := map[int]bool{}
	for r, rows := new(record), 0; rows < sampleRows && scan.next(r); rows++ {
		words := slices.IndexFunc(r.cells, func(cell string) bool { return contentOf(cell) != Word })
		if words > 0 && r.hasNumber() && !strings.Contains(r.cells[words-1], ":") {
			if contentOf(r.cells[words]) == Mark && !isMissing(r.cells[words]) {
				return false // the scanner would take an M for part of the name
			}
			lengths[words] = true
		}
	}
	return len(lengths) > 1 && lengths[1]
}

// SheetOf writes out the numbers of a table.
func SheetOf(t *Table) (*Sheet, error) {
	s, cells := NewSheet("", t.Format, t.Unit), make([]string, len(t.Columns))
	if s.Notes = t.Notes; t.Named {
		for i, column := range t.Columns {
			cells[i] = column.Name
		}
		if err := s.Add(0, cells...); err != nil {
			return nil, err
		}
	}
	for row := range t.Rows {
		for i, value := range t.Row(row) {
			cells[i] = strconv.FormatFloat(value, 'g', -1, 64)
		}
		if t.Labels != nil {
			cells[t.LabelColumn] = t.Labels[row]
		}
		if err := s.Add(t.Line(row), cells...); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Rows counts the rows.
func (s *Sheet) Rows() int { return len(s.rows) }

// Contents returns what the cells of a row hold. It may leave out empty ones at the end.
func (s *Sheet) Contents(row int) []Content {
	return s.contents[s.rows[row].first:][:s.rows[row].length]
}

// Content says what a cell holds. Outside the sheet, cells are empty.
func (s *Sheet) Content(row, column int) Content {
	if r := s.rows[row]; column >= 0 && column < int(r.length) {
		return s.contents[int(r.first)+column]
	}
	return Empty
}

// Text returns a cell as it was written.
func (s *Sheet) Text(row, column int) string {
	if s.Content(row, column) == Empty {
		return ""
	}
	at := int(s.rows[row].first) + column
	return s.text.String()[s.ends[at]:s.ends[at+1]]
}

// Reaches reports whether a row was written as far as a column. Only a line of text can end too early.
func (s *Sheet) Reaches(row, column int) bool {
	return s.separator == typed || column < int(s.rows[row].padded)
}

// AfterBlank reports whether the file has a blank row just above this one.
func (s *Sheet) AfterBlank(row int) bool { return s.rows[row].afterBlank }

// Place names a row in a message: "line 3", or `row 3 of "Costs"`.
func (s *Sheet) Place(row int) string {
	place := fmt.Sprintf("%s %d", s.Unit, s.rows[row].line)
	if s.Name != "" {
		place += " of " + prose.Quote(s.Name)
	}
	return place
}

// Numbers reads the cells where some rows and columns cross. It takes off their units, and gives NaN for what is no number.
// Names is nil, or has one for each column.
func (s *Sheet) Numbers(rows, columns []int, names []string) (*Table, error) {
	if err := guard.CheckTable(len(rows), len(columns)); err != nil {
		return nil, err
	}
	described, cells := make([]Column, len(columns)), make([]string, len(columns))
	for i, name := range names {
		described[i].Name = name
	}
	b := newBuilder(s.Unit, described, names != nil, len(rows))
	for _, row := range rows {
		for i, column := range columns {
			cells[i], _ = CutUnit(s.Text(row, column))
		}
		b.add(int(s.rows[row].line), cells)
	}
	if s.separator == '\t' {
		b.shareWholeNumbers()
	}
	b.settleMarks(s.separator)
	return b.Table, nil
}

// Value reads one cell by itself, and gives NaN if it is no number.
func (s *Sheet) Value(row, column int) float64 {
	if value, _, ok := parseNumber(s.Text(row, column)); ok {
		return value
	}
	return math.NaN()
}

// Part reads some rows and columns as if the file held nothing else.
func (s *Sheet) Part(rows, columns []int) (*Table, error) {
	if err := guard.CheckTable(len(rows), len(columns)); err != nil {
		return nil, err
	}
	var text strings.Builder
	line := int32(1)
	for _, row := range rows {
		for ; line < s.rows[row].line; line++ {
			text.WriteByte('\n')
		}
		for _, column := range columns {
			writeCell(&text, s.Text(row, column))
		}
	}
	t, err := parse(scanner{rest: text.String(), separator: '\t'}, s.Unit, s.separator)
	if err != nil {
		return nil, err
	}
	t.Format, t.Notes = s.Format, append(t.Notes, s.Notes...)
	return t, nil
}
