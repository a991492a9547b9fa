package upload

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/table"
	"earthmover/solve"
)

const matrixField = "cost_matrix"

// Matrix is a cost matrix as read from a file.
type Matrix struct {
	Name string
	// Costs has a row for each source. +Inf forbids a pair.
	Costs [][]float64
	// RowLabels and ColumnLabels are nil if the file names no rows or no columns.
	RowLabels, ColumnLabels []string
	// Gains says that the table calls its entries profits or the like.
	Gains bool
	// Routes takes the place of Costs if the file is a list of routes.
	Routes []solve.Route
	// Sides hands the notes and the doubts on to the source's reading.
	Notes  advice.Notes
	Doubts []advice.Doubt

	format string
	// supply and demand are the weights in the margins of a textbook's tableau, if it has them.
	supply, demand []float64
}

// ReadMatrix reads a cost matrix.
func ReadMatrix(name string, data []byte) (*Matrix, error) {
	c, err := open(name, data, false)
	if err == nil && (c.table == nil || c.table.Coordinates > 0) {
		err = guard.Refuse("a cost matrix is a table of numbers, not a picture or a point cloud. Save it as CSV, .xlsx, .npy or JSON.")
	}
	m := &Matrix{Name: name}
	if err == nil {
		err = m.fill(c.table)
	}
	if err != nil {
		return nil, named(err, name, matrixField)
	}
	return m, nil
}

// IsCostTable reports whether a file that was given as a source or a target is a table of costs.
func IsCostTable(name string, data []byte) bool {
	c, err := open(name, data, false)
	return err == nil && c.table != nil && isTableau(c.table)
}

func (m *Matrix) fill(t *table.Table) error {
	notes, columns := slices.Clone(t.Notes), costColumns(t)
	if err := checkNoWordsAmong(t, columns); err != nil {
		return err
	}
	columns, err := m.takeMargins(t, columns, &notes)
	if err != nil {
		return err
	}
	for row := range t.Rows {
		cells := t.Row(row)
		for i, column := range columns {
			if cost := cells[column]; math.IsNaN(cost) || math.IsInf(cost, -1) {
				return refuseCost(t, row, i, column)
			}
		}
	}
	if !t.Named && t.Rows == len(columns)+1 && len(columns) > 2 && countsUp(t.Row(0)) {
		notes.Add("The first row counts 0, 1, 2, ... and is read as costs. If it numbers the columns, remove it.")
	}
	m.format, m.Notes, m.RowLabels, m.ColumnLabels = t.Format, notes, rowNames(t), columnNames(t, columns)
	m.Costs = slices.Collect(slices.Chunk(extract(t, columns), len(columns)))
	return nil
}

func countsUp(cells []float64) bool {
	for i, cell := range cells {
		if cell != float64(i) {
			return false
		}
	}
	return true
}

// costColumns leaves out the names of the rows. Past the first column, "ID" or "No" is a place like any other.
func costColumns(t *table.Table) (columns []int) {
	for i, c := range t.Columns {
		if c.Kind == table.Numbers || c.Kind == table.Index && i > 0 {
			columns = append(columns, i)
		}
	}
	return columns
}

func rowNames(t *table.Table) []string {
	if t.Labels != nil || !t.Named || t.Columns[0].Kind != table.Index {
		return t.Labels
	}
	names := make([]string, t.Rows)
	for row := range names {
		names[row] = strconv.FormatFloat(t.Row(row)[0], 'f', -1, 64)
	}
	return names
}

// refuseCost names a cell by its place in the matrix, and by its place in the file if that differs.
func refuseCost(t *table.Table, row, position, column int) error {
	place := fmt.Sprintf("row %d, column %d", row+1, position+1)
	if t.Line(row) != row+1 || position != column {
		place += " of the costs (" + t.Place(row, column) + ")"
	}
	if math.IsInf(t.Row(row)[column], -1) {
		return guard.RefuseAt(place, "a cost cannot be minus infinity. Give a number, or inf to forbid the pair.")
	}
	return guard.RefuseAt(place, "%s. Give a cost, or inf to forbid the pair.", t.Describe(row, column))
}

func isMargin(name string) bool {
	return mentionsAny(table.Column{Name: name}, []string{"supply", "demand", "capacity", "requirement"}) && len(strings.Fields(name)) <= 2
}

// isTableau reports whether a table ends in a column of supplies and a row of demands.
func isTableau(t *table.Table) bool {
	return t.Labels != nil && t.Rows > 1 && isMargin(t.Columns[len(t.Columns)-1].Name) &&
		isMargin(t.Labels[t.Rows-1]) && !isMargin(t.Labels[t.Rows-2])
}

// takeMargins reads a last column of supplies and a last row of demands as weights, and returns the other columns.
func (m *Matrix) takeMargins(t *table.Table, columns []int, notes *advice.Notes) ([]int, error) {
	last := columns[len(columns)-1]
	hasColumn := len(columns) > 1 && (isMargin(t.Columns[last].Name) || table.IsTotalName(t.Columns[last].Name)) && !isMargin(t.Columns[columns[len(columns)-2]].Name)
	if hasColumn {
		columns = columns[:len(columns)-1]
	}
	if t.Labels != nil && t.Rows > 1 && isMargin(t.Labels[t.Rows-1]) && !isMargin(t.Labels[t.Rows-2]) {
		for _, column := range columns {
			weight := t.Row(t.Rows - 1)[column]
			if err := checkWeight(t, t.Rows-1, column, weight); err != nil {
				return nil, err
			}
			m.demand = append(m.demand, weight)
		}
		notes.Add("The last row, %s, is not costs: it gives the target's weights, unless a file does.", prose.Quote(t.Labels[t.Rows-1]))
		t.DropLastRow()
	}
	switch {
	case hasColumn && isMargin(t.Columns[last].Name):
		notes.Add("The last column, %s, is not costs: it gives the source's weights, unless a file does.", t.ShortTitle(last))
		supply, err := new(Reading).takeWeights(t, last)
		m.supply = supply
		return columns, err
	case hasColumn:
		notes.Add("Skipped the totals in the last column.")
	}
	return columns, nil
}

// Sides returns the two readings of a run on this matrix. A side that is nil gets the weights in the matrix's margin,
// or equal ones. Each side takes the matrix's labels, and is refused if its count does not match.
func (m *Matrix) Sides(source, target *Reading) (*Reading, *Reading, error) {
	source, err := m.side(source, "source", "row", len(m.Costs), m.RowLabels, m.supply)
	if err != nil {
		return nil, nil, err
	}
	target, err = m.side(target, "target", "column", len(m.Costs[0]), m.ColumnLabels, m.demand)
	if err != nil {
		return nil, nil, err
	}
	source.Notes = append(source.Notes, m.Notes...)
	source.Doubts = append(source.Doubts, m.Doubts...)
	return source, target, nil
}

func (m *Matrix) side(r *Reading, side, unit string, count int, labels []string, margin []float64) (*Reading, error) {
	if r == nil {
		r = &Reading{Name: m.Name, Format: m.format, Labels: labels, Weighted: margin != nil, Amounts: margin != nil}
		if margin == nil {
			margin = slices.Repeat([]float64{1}, count)
			r.note("Each %s of the cost matrix has the same weight.", unit)
		}
		if err := r.takeList(margin); err != nil {
			return nil, named(err, m.Name, matrixField)
		}
		return r, nil
	}
	if given := r.Measure.Len(); given != count {
		return nil, named(guard.Refuse("it has %s, but the cost matrix %s has %s. Give one weight for each %s.",
			prose.Counted(given, "weight"), prose.Clip(cmp.Or(m.Name, "given"), 200), prose.Counted(count, unit), unit), r.Name, side)
	}
	if labels != nil {
		r.matchLabels(labels, unit)
	}
	return r, nil
}

// matchLabels puts named weights in the order of the matrix's names, if the names are the same.
func (r *Reading) matchLabels(labels []string, unit string) {
	own := r.Labels
	if r.Labels = labels; own == nil || slices.EqualFunc(own, labels, strings.EqualFold) {
		return
	}
	byName := make(map[string]float64, len(own))
	for i, label := range own {
		byName[strings.ToLower(label)] = r.Measure.Weights[i]
	}
	weights := make([]float64, len(labels))
	for i, label := range labels {
		weight, ok := byName[strings.ToLower(label)]
		if !ok {
			r.note("The cost matrix's %s %s is not among the names of the weights, so they are matched by position.", unit, prose.Quote(label))
			return
		}
		weights[i] = weight
		delete(byName, strings.ToLower(label))
	}
	r.Measure.Weights = weights
	r.note("The weights are matched to the %ss of the cost matrix by name, and numbered in its order.", unit)
}
