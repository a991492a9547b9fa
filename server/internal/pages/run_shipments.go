package pages

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"

	"github.com/labstack/echo/v4"
)

const (
	// mostUnbilledPoints is the most points of a problem that gets a list though its answer is no bill.
	mostUnbilledPoints = 600
	linesPerPage       = 100
)

// shipmentList is one page of a plan's shipments, as a view asks for them.
type shipmentList struct {
	listView
	Columns []listColumn
	Groups  []shipmentGroup
	// Sums is of all that passes the filter, on any page.
	Sums lineSums
	// Status counts the shipments, Cut owns up to those of a dense plan that are missing, and Stretch says which are shown.
	Status, Cut, Stretch string
	// Previous and Next are links, or empty.
	Previous, Next string
	Groupings      []menuOption
	Leftovers      []leftoverTable
	// decimals holds the most of any row on the page, for each column of numbers.
	decimals [3]int
}

// A shipmentGroup without a name holds an ungrouped list.
type shipmentGroup struct {
	Name, Note string
	Sums       lineSums
	Rows       []shipmentRow
}

type shipmentRow struct {
	results.Line
	From, To string
}

// end returns the row's point on one side, and its name.
func (r shipmentRow) end(side string) (int, string) {
	if side == intake.Target {
		return r.Target, r.To
	}
	return r.Source, r.From
}

type lineSums struct {
	count        int
	amount, cost float64
}

func (s lineSums) plus(line results.Line) lineSums {
	return lineSums{count: s.count + 1, amount: s.amount + line.Amount, cost: s.cost + line.Total}
}

// decimals counts the digits after the point of a number as it is written.
func decimals(number float64) int {
	_, fraction, _ := strings.Cut(results.FormatAmount(number), ".")
	return len(fraction)
}

// Cells writes a row's amount, unit cost and cost.
func (l *shipmentList) Cells(row shipmentRow) []string {
	return []string{l.aligned(0, row.Amount), l.aligned(1, row.Rate), l.aligned(2, row.Total)}
}

// SumCells is [shipmentList.Cells] for a group or for the total.
func (l *shipmentList) SumCells(sums lineSums) []string {
	return []string{l.aligned(0, sums.amount), "", l.aligned(2, sums.cost)}
}

// aligned adds the zeros that put the points of a column of short decimals, such as prices, one below the other.
func (l *shipmentList) aligned(column int, number float64) string {
	text, has, wanted := results.FormatAmount(number), decimals(number), l.decimals[column]
	switch {
	case wanted > 3 || has >= wanted || strings.Contains(text, "e"):
		return text
	case has == 0:
		text += "."
	}
	return text + strings.Repeat("0", wanted-has)
}

func (h *Handler) listShipments(c echo.Context, page *runPage) (*shipmentList, error) {
	if !page.HasPlan() || !page.Billed() && page.Source.Used+page.Target.Used > mostUnbilledPoints {
		return nil, nil
	}
	accounts, err := h.Results.Accounts(c.Request().Context(), page.Run, page.Index)
	if err != nil {
		return nil, err
	}
	list := &shipmentList{listView: newListView(c.QueryParams(), page, accounts.List.Len())}
	list.Columns, list.Groupings = list.columns(page), list.groupings(page)
	rows := list.matchingRows(accounts)
	list.sortRows(rows)
	list.fill(rows)

	list.Status = prose.Counted(accounts.List.Len(), "shipment") + "."
	if list.Find != "" {
		list.Status = fmt.Sprintf("%s of %s", prose.Count(len(rows)), list.Status)
	} else {
		list.Sums.amount, list.Sums.cost = float64(page.Result.Moved), float64(page.Result.Total)
	}
	if covered := accounts.List.Covered; covered < 1-1e-9 {
		list.Cut = fmt.Sprintf("They are the largest of a blurred plan, and carry %s%% of its total.", prose.FormatNumber(100*covered, 3))
	}
	if !page.Unbalanced() && (page.Billed() || page.Partial()) {
		list.Leftovers = []leftoverTable{sourceLeftovers(page, accounts, list.listView), targetLeftovers(page, accounts, list.listView)}
	}
	return list, nil
}

func (l *shipmentList) matchingRows(accounts *results.Accounts) (rows []shipmentRow) {
	for k := range accounts.List.Len() {
		line := accounts.List.At(k)
		row := shipmentRow{Line: line, From: accounts.Name(intake.Source, line.Source), To: accounts.Name(intake.Target, line.Target)}
		if l.matches(row.From) || l.matches(row.To) {
			rows = append(rows, row)
		}
	}
	return rows
}

// sortRows keeps the groups in the order of the user's file, unless it is their own column that is sorted.
func (l *shipmentList) sortRows(rows []shipmentRow) {
	column, falling := strings.CutPrefix(l.Sort, "-")
	order := rowOrders[column]
	slices.SortStableFunc(rows, func(a, b shipmentRow) int {
		groups := 0
		if l.Group != ungrouped && l.Group != column {
			groups = rowOrders[l.Group](a, b)
		}
		if falling {
			a, b = b, a
		}
		return cmp.Or(groups, order(a, b))
	})
}

// rowOrders compares rows by each column. Places stand in the order of their file.
var rowOrders = map[string]func(a, b shipmentRow) int{
	intake.Source: func(a, b shipmentRow) int { return cmp.Compare(a.Source, b.Source) },
	intake.Target: func(a, b shipmentRow) int { return cmp.Compare(a.Target, b.Target) },
	"amount":      func(a, b shipmentRow) int { return cmp.Compare(a.Amount, b.Amount) },
	"rate":        func(a, b shipmentRow) int { return cmp.Compare(a.Rate, b.Rate) },
	"cost":        func(a, b shipmentRow) int { return cmp.Compare(a.Total, b.Total) },
}

// fill takes the view's page of the rows. A group's sums are whole, even if the page cuts it.
func (l *shipmentList) fill(rows []shipmentRow) {
	sums := map[int]lineSums{}
	for _, row := range rows {
		point, _ := row.end(l.Group)
		l.Sums, sums[point] = l.Sums.plus(row.Line), sums[point].plus(row.Line)
	}
	l.Page = min(l.Page, max(1, (len(rows)+linesPerPage-1)/linesPerPage))
	first, end := (l.Page-1)*linesPerPage, min(l.Page*linesPerPage, len(rows))
	l.Stretch = fmt.Sprintf("%s to %s of %s", prose.Count(first+1), prose.Count(end), prose.Count(len(rows)))
	if first > 0 {
		l.Previous = l.link(l.Sort, l.Page-1)
	}
	if end < len(rows) {
		l.Next = l.link(l.Sort, l.Page+1)
	}

	open := -1
	for _, row := range rows[first:end] {
		switch point, name := row.end(l.Group); {
		case l.Group != ungrouped && point != open:
			open = point
			l.Groups = append(l.Groups, shipmentGroup{Name: name, Note: prose.Counted(sums[point].count, "shipment"), Sums: sums[point]})
		case l.Groups == nil:
			l.Groups = []shipmentGroup{{}}
		}
		group := &l.Groups[len(l.Groups)-1]
		group.Rows = append(group.Rows, row)
		for column, number := range []float64{row.Amount, row.Rate, row.Total} {
			l.decimals[column] = max(l.decimals[column], decimals(number))
		}
	}
}
