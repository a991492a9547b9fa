package upload

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/costs"
	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/table"
)

// none is the position of a column that a table does not have.
const none = -1

// roles says what the columns of a table are for.
type roles struct {
	coordinates []int
	weight      int
	geographic  bool
	// binned says that the labels are ranges, whose middles are a coordinate.
	binned bool
}

func chooseRoles(t *table.Table, s Settings) (c roles, err error) {
	if histogram, found, err := histogramRoles(t, s); found || err != nil {
		return histogram, err
	}
	if c.coordinates, err = namedColumns(t, s.Columns, s.field("columns")); err != nil {
		return c, err
	}
	if c.weight, err = namedWeight(t, s); err != nil {
		return c, err
	}
	if c.coordinates == nil {
		c.coordinates = slices.DeleteFunc(guessCoordinates(t), func(column int) bool { return column == c.weight })
	}
	if s.Weight == "" {
		c.weight = guessWeight(t, s, c.coordinates, false)
	}
	if len(c.coordinates) == 0 {
		c.coordinates = remainingNumbers(t, c.weight)
	}
	if len(c.coordinates) == 0 && s.Weight == "" {
		// A lone column is points on a line, whatever its name.
		if c.coordinates, c.weight = t.Of(table.Numbers), none; len(t.Columns) == 1 {
			c.coordinates = []int{0}
		}
	}
	if len(c.coordinates) == 0 {
		return c, guard.Refuse("no column of numbers is left for the coordinates. Add one, or name it in %s.", advice.Use(s.field("columns")))
	}
	if len(c.coordinates) == 2 {
		first, second := t.Columns[c.coordinates[0]], t.Columns[c.coordinates[1]]
		if mentionsAny(first, table.LatitudeNames) && mentionsAny(second, table.LongitudeNames) {
			slices.Reverse(c.coordinates)
			first, second = second, first
		}
		c.geographic = mentionsAny(first, table.LongitudeNames) && mentionsAny(second, table.LatitudeNames)
	}
	return c, nil
}

func mentionsAny(column table.Column, words []string) bool {
	return column.Name != "" && slices.ContainsFunc(words, column.Mentions)
}

// namedColumns finds the columns that a setting lists by name or number.
func namedColumns(t *table.Table, list, field string) (columns []int, err error) {
	if strings.TrimSpace(list) == "" {
		return nil, nil
	}
	if whole := findColumn(t, list); whole != none {
		return []int{whole}, nil // a name may have a comma in it
	}
	for name := range strings.SplitSeq(list, ",") {
		switch column := findColumn(t, name); {
		case strings.TrimSpace(name) == "":
		case column == none:
			return nil, guard.RefuseField(field, "%s names %s, but there is no such column. Choose from %s.",
				advice.Field(field), prose.Quote(strings.TrimSpace(name)), prose.List(titles(t, positions(len(t.Columns)))))
		case slices.Contains(columns, column):
			return nil, guard.RefuseField(field, "%s names %s twice. Name each column once.", advice.Field(field), t.Title(column))
		default:
			columns = append(columns, column)
		}
	}
	return columns, nil
}

// findColumn takes a number as a position first, and as a name, such as a year, if there is no such position.
func findColumn(t *table.Table, name string) int {
	name = strings.TrimSpace(name)
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(t.Columns) {
		return number - 1
	}
	if name == "" {
		return none
	}
	if exact := slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Name == name }); exact != none {
		return exact
	}
	return slices.IndexFunc(t.Columns, func(c table.Column) bool { return c.Is(name) })
}

func namedWeight(t *table.Table, s Settings) (int, error) {
	if strings.EqualFold(s.Weight, "none") {
		return none, nil
	}
	columns, err := namedColumns(t, s.Weight, s.field("weight"))
	switch {
	case err != nil || len(columns) == 0:
		return none, err
	case len(columns) > 1:
		return none, guard.RefuseField(s.field("weight"), "%s names %d columns. Name one, or none for equal weights.", advice.Field(s.field("weight")), len(columns))
	}
	return columns[0], nil
}

// match returns the column that one of the words is the name of or, failing that, the numeric ones that mention one.
func match(t *table.Table, words []string, taken []int) (columns []int) {
	if !t.Named {
		return nil
	}
	for _, word := range words {
		for i, c := range t.Columns {
			if c.Kind != table.Blank && c.Is(word) && !slices.Contains(taken, i) {
				return []int{i}
			}
		}
	}
	for _, word := range words {
		for i, c := range t.Columns {
			if c.Kind == table.Numbers && c.Mentions(word) && !slices.Contains(taken, i) {
				columns = append(columns, i)
			}
		}
	}
	return columns
}

// guessCoordinates returns the columns that the format or their names make coordinates, if any.
func guessCoordinates(t *table.Table) []int {
	if t.Coordinates > 0 && !t.Named {
		return t.Of(table.Numbers)[:t.Coordinates]
	}
	if t.Coordinates > 0 {
		return positions(t.Coordinates)
	}
	x := match(t, []string{"x"}, nil)
	y := match(t, []string{"y"}, x)
	lon := match(t, table.LongitudeNames, nil)
	lat := match(t, table.LatitudeNames, lon)
	hasDegrees := lon != nil && lat != nil
	if x != nil && y == nil && !hasDegrees {
		// An empty y is a mistake to report, not a reason to drop a dimension.
		if blank := findColumn(t, "y"); blank != none {
			y = []int{blank}
		}
	}
	switch {
	case x != nil && y != nil && (!hasDegrees || t.Columns[x[0]].Is("x")):
		if z := match(t, []string{"z"}, []int{x[0], y[0]}); z != nil && sameStem(t.Columns[x[0]], t.Columns[z[0]]) {
			return []int{x[0], y[0], z[0]}
		}
		return []int{x[0], y[0]}
	case hasDegrees:
		return []int{lon[0], lat[0]}
	case len(x) == 1 && t.Columns[x[0]].Is("x"):
		if z := match(t, []string{"z"}, x); z != nil && t.Columns[z[0]].Is("z") {
			return []int{x[0], z[0]}
		}
		return x
	}
	return nil
}

// sameStem tells the "z" that belongs to "x", or "pos z" to "pos x", from a "z score".
func sameStem(x, z table.Column) bool {
	return z.Is("z") || slices.Equal(slices.DeleteFunc(x.Words(), func(w string) bool { return w == "x" }), slices.DeleteFunc(z.Words(), func(w string) bool { return w == "z" }))
}

// guessWeight returns the column that is named as weights, or none. List says that the table needs no coordinates.
func guessWeight(t *table.Table, s Settings, coordinates []int, list bool) int {
	names := slices.Clone(table.WeightNames)
	if supply := slices.Index(names, "supply"); s.role() == costs.Demand {
		names[supply], names[supply+1] = "demand", "supply"
	}
	if len(coordinates) > 0 {
		names = append(names, "value")
	}
	column := none
	if columns := match(t, names, coordinates); columns != nil {
		column = columns[0]
	}
	// Where nothing names the coordinates, a capacity may be one of them.
	if len(coordinates) == 0 && !list || column != none && costs.RoleOf(t.Columns[column].Name) != s.role().Opposite() {
		return column
	}
	amounts := slices.Concat(amountColumns(t, s.role()), []int{column}, amountColumns(t, s.role().Opposite()))
	for _, amount := range amounts {
		if amount != none && !slices.Contains(coordinates, amount) {
			return amount
		}
	}
	return none
}

// amountColumns returns the columns of numbers that are named as supplies, or as demands.
func amountColumns(t *table.Table, role costs.Role) []int {
	return slices.DeleteFunc(t.Of(table.Numbers), func(column int) bool { return costs.RoleOf(t.Columns[column].Name) != role })
}

// remainingNumbers returns the numeric columns that are no weight.
func remainingNumbers(t *table.Table, weight int) []int {
	return slices.DeleteFunc(t.Of(table.Numbers), func(column int) bool {
		c := t.Columns[column]
		return column == weight || c.Name != "" && slices.ContainsFunc(table.WeightNames, c.Is)
	})
}

func positions(count int) []int {
	all := make([]int, count)
	for i := range all {
		all[i] = i
	}
	return all
}

func titles(t *table.Table, columns []int) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = t.ShortTitle(column)
	}
	return names
}

// guesses describes the table and the roles for a form.
func (c roles) guesses(t *table.Table, as string) Guesses {
	g := Guesses{As: as, Weight: c.weight + 1}
	for i, column := range t.Columns[:min(len(t.Columns), MaxDimensions)] {
		g.Columns = append(g.Columns, Column{
			Name:    cmp.Or(column.Name, fmt.Sprint("column ", i+1)),
			Numeric: column.Kind == table.Numbers || column.Kind == table.Index,
		})
	}
	for _, column := range c.coordinates {
		g.Coordinates = append(g.Coordinates, column+1)
	}
	if t.Labels != nil {
		g.Label = t.LabelColumn + 1
	}
	return g
}
