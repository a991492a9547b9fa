package pages

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"
)

// mostLeftovers is the most rows of a table of leftovers. The filter finds the others.
const mostLeftovers = 50

type leftoverTable struct {
	Side, Title, Summary, Note string
	Columns                    []string
	Rows                       []leftoverRow
}

type leftoverRow struct {
	Index   int
	Name    string
	Numbers []string
}

func newLeftoverRow(accounts *results.Accounts, side string, point results.Leftover, numbers ...float64) leftoverRow {
	row := leftoverRow{Index: point.Index, Name: accounts.Name(side, point.Index)}
	for _, number := range numbers {
		row.Numbers = append(row.Numbers, results.FormatAmount(number))
	}
	return row
}

func mostLeftFirst(a, b results.Leftover) int { return cmp.Compare(b.Left, a.Left) }

// filtered keeps the points whose names pass the filter. If none does, the filter is for the other side, and all stay.
func filtered(accounts *results.Accounts, side string, points []results.Leftover, view listView) []results.Leftover {
	if view.Find != "" {
		kept := slices.DeleteFunc(slices.Clone(points), func(point results.Leftover) bool { return !view.matches(accounts.Name(side, point.Index)) })
		exact := slices.IndexFunc(kept, func(point results.Leftover) bool {
			return strings.EqualFold(accounts.Name(side, point.Index), view.Find)
		})
		if exact >= 0 && len(kept) > mostLeftovers { // "Depot 1" must not drown among those that begin so.
			return kept[exact : exact+1]
		}
		if len(kept) > 0 {
			return kept
		}
	}
	return slices.Clone(points)
}

func withLeft(points []results.Leftover) []results.Leftover {
	return slices.DeleteFunc(slices.Clone(points), func(point results.Leftover) bool { return point.Left <= 0 })
}

// sourceLeftovers says what stays at each source, and what more of its supply would be worth.
func sourceLeftovers(page *runPage, accounts *results.Accounts, view listView) leftoverTable {
	if page.Assignment {
		return unmatched(accounts, intake.Source, accounts.Sources, view)
	}
	place, _ := page.places()
	noun := strings.ToLower(place)
	table := leftoverTable{Side: intake.Source, Title: "Left at each " + noun, Summary: "Everything is shipped.", Columns: []string{place, "Has", "Left"}}
	if page.Unused() > 0 {
		table.Summary = fmt.Sprintf("%s of %s stays, at %s.", results.FormatAmount(page.Unused()), results.FormatAmount(page.Source.TotalMass), prose.Counted(len(withLeft(accounts.Sources)), noun))
	}
	savings := accounts.Savings
	switch {
	case savings != nil && page.Maximize:
		table.Columns, table.Note = append(table.Columns, "One more gains"), "The last column is what one more unit of supply there would add to the gain, with the same amount shipped. "
	case savings != nil:
		table.Columns, table.Note = append(table.Columns, "One more saves"), "The last column is what one more unit of supply there would take off the bill, with the same amount shipped. "
	}

	points := filtered(accounts, intake.Source, accounts.Sources, view)
	if count := len(points); count > mostLeftovers {
		slices.SortStableFunc(points, mostLeftFirst)
		which := "the most left"
		if savings != nil {
			fullest := min(mostLeftovers/2, len(withLeft(points)))
			slices.SortStableFunc(points[fullest:], func(a, b results.Leftover) int { return cmp.Compare(savings[b.Index], savings[a.Index]) })
			which += ", then those where more is worth most"
		}
		points = points[:mostLeftovers]
		table.Note += fmt.Sprintf("These are %d of %s: those with %s. The filter finds any other.", mostLeftovers, prose.Count(count), which)
	}
	for _, point := range points {
		numbers := []float64{point.Weight, point.Left}
		if savings != nil {
			numbers = append(numbers, savings[point.Index])
		}
		table.Rows = append(table.Rows, newLeftoverRow(accounts, intake.Source, point, numbers...))
	}
	return table
}

// targetLeftovers says who goes short.
func targetLeftovers(page *runPage, accounts *results.Accounts, view listView) leftoverTable {
	if page.Assignment {
		return unmatched(accounts, intake.Target, accounts.Targets, view)
	}
	_, place := page.places()
	table := leftoverTable{Side: intake.Target, Title: "Who goes short", Summary: "Nobody: each gets all that it wants.", Columns: []string{place, "Wants", "Gets", "Short"}}
	short := withLeft(accounts.Targets)
	if len(short) > 0 {
		table.Summary = fmt.Sprintf("%s in all, at %s.", results.FormatAmount(page.Unmet()), prose.Counted(len(short), strings.ToLower(place)))
	}
	if share := page.Source.TotalMass / page.Target.TotalMass; !page.Ceilings && prose.FormatNumber(share, 9) != "1" {
		scaled := fmt.Sprintf("The totals differ, so what each wants was scaled to %s%%.", prose.FormatNumber(100*share, 6))
		if table.Note = scaled + " "; len(short) == 0 {
			table.Summary, table.Note = scaled, ""
		}
	}
	short = filtered(accounts, intake.Target, short, view)
	if count := len(short); count > mostLeftovers {
		slices.SortStableFunc(short, mostLeftFirst)
		short = short[:mostLeftovers]
		table.Note += fmt.Sprintf("These are the %d of %s that lack most. The filter finds any other.", mostLeftovers, prose.Count(count))
	}
	for _, point := range short {
		table.Rows = append(table.Rows, newLeftoverRow(accounts, intake.Target, point, point.Weight, point.Shipped, point.Left))
	}
	return table
}

// unmatched names those of an assignment's side that got no partner.
func unmatched(accounts *results.Accounts, side string, points []results.Leftover, view listView) leftoverTable {
	table := leftoverTable{Side: side, Title: "Unmatched " + side + "s", Summary: "None: each has a partner."}
	var names []string
	for _, point := range filtered(accounts, side, withLeft(points), view) {
		names = append(names, prose.Clip(accounts.Name(side, point.Index), 60))
	}
	if names != nil {
		table.Summary = prose.List(names) + "."
	}
	return table
}
