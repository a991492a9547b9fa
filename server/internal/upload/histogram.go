package upload

import (
	"slices"

	"earthmover/server/internal/upload/table"
)

var (
	binNames = []string{"bin", "bins", "range", "interval", "bucket"}
	// heightNames mean a weight only beside bins: elsewhere a frequency may well be a coordinate.
	heightNames = []string{"frequency", "freq", "n", "percent", "share", "proportion"}
)

// histogramRoles reads a table whose labels are ranges, such as 0-10, as weights at the middles of the ranges.
// It reports false for any other table, and leaves it as it is.
func histogramRoles(t *table.Table, s Settings) (c roles, found bool, err error) {
	if !t.HasBins() {
		return c, false, nil
	}
	if c.coordinates, err = namedColumns(t, s.Columns, s.field("columns")); err != nil {
		return c, false, err
	}
	if c.weight, err = namedWeight(t, s); err != nil {
		return c, false, err
	}
	numbers, named := t.Of(table.Numbers), mentionsAny(t.Columns[t.LabelColumn], binNames)
	if s.Weight == "" {
		taken := append(slices.Clone(c.coordinates), t.LabelColumn)
		switch weight, heights := guessWeight(t, s, taken, false), match(t, heightNames, taken); {
		case weight != none:
			c.weight = weight
		case heights != nil:
			c.weight = heights[0]
		case len(numbers) == 1 && (named || !t.Named) && !slices.Contains(taken, numbers[0]):
			c.weight = numbers[0]
		}
	}
	if c.coordinates == nil && c.weight != none && (len(numbers) == 1 || named) {
		if guessed := guessCoordinates(t); guessed == nil || slices.Equal(guessed, []int{t.LabelColumn}) {
			c.coordinates = []int{t.LabelColumn}
		}
	}
	if c.binned = slices.Contains(c.coordinates, t.LabelColumn); !c.binned {
		return c, false, nil
	}
	return c, true, t.BinsToMiddles()
}
