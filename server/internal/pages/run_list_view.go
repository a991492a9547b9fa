package pages

import (
	"net/url"
	"strconv"
	"strings"

	"earthmover/server/internal/intake"
)

const ungrouped = "none"

// listView is the part of the page's address that says how to show the shipments.
type listView struct {
	// Group is a side or [ungrouped]. Sort is a key of [rowOrders], after a "-" if it falls.
	Find, Group, Sort string
	// Page counts from 1.
	Page         int
	path         string
	result       int
	foldedFilter string
}

// newListView gives whatever is missing or makes no sense its default.
func newListView(query url.Values, page *runPage, shipments int) listView {
	view := listView{Find: strings.TrimSpace(query.Get("find")), Group: ungrouped, Sort: "-amount", Page: 1, path: "/runs/" + page.ID, result: page.Index}
	view.foldedFilter = strings.ToLower(view.Find)
	if page.Billed() && !(page.Result.Epsilon > 0) { // In a blurred plan, the order of the file buries what matters.
		view.Sort = intake.Source
		if !page.Assignment && 2*shipments > 3*page.Source.Used {
			view.Group = intake.Source
		}
	}
	if group := query.Get("group"); group == intake.Source || group == intake.Target || group == ungrouped {
		view.Group = group
	}
	if sort := query.Get("sort"); rowOrders[strings.TrimPrefix(sort, "-")] != nil {
		view.Sort = sort
	}
	if number, err := strconv.Atoi(query.Get("page")); err == nil {
		view.Page = max(1, number)
	}
	return view
}

func (v listView) matches(name string) bool {
	return v.Find == "" || strings.Contains(strings.ToLower(name), v.foldedFilter)
}

func (v listView) link(sort string, page int) string {
	query := url.Values{"group": {v.Group}, "sort": {sort}}
	if v.Find != "" {
		query.Set("find", v.Find)
	}
	if page > 1 {
		query.Set("page", strconv.Itoa(page))
	}
	if v.result > 0 {
		query.Set("result", strconv.Itoa(v.result))
	}
	return v.path + "?" + query.Encode() + "#shipments"
}

type listColumn struct {
	// Sorted is the heading's aria-sort, and Link sorts by the column.
	Name, Title, Sorted, Link string
	Number                    bool
}

func (v listView) columns(page *runPage) []listColumn {
	rate, total := "Unit cost", "Cost"
	if page.Maximize {
		rate, total = "Unit gain", "Gain"
	}
	columns := []listColumn{
		{Name: intake.Source, Title: "From"}, {Name: intake.Target, Title: "To"},
		{Name: "amount", Title: "Amount", Number: true}, {Name: "rate", Title: rate, Number: true}, {Name: "cost", Title: total, Number: true},
	}
	for k, column := range columns {
		rising, falling := column.Name, "-"+column.Name
		next := rising
		if v.Sort == rising || column.Number && v.Sort != falling {
			next = falling
		}
		columns[k].Sorted, columns[k].Link = map[string]string{rising: "ascending", falling: "descending"}[v.Sort], v.link(next, 1)
	}
	return columns
}

func (v listView) groupings(page *runPage) []menuOption {
	source, target := page.places()
	menu := []menuOption{{Value: ungrouped, Text: "Nothing"}, {Value: intake.Source, Text: source}, {Value: intake.Target, Text: target}}
	for k := range menu {
		menu[k].Selected = menu[k].Value == v.Group
	}
	return menu
}

// places returns what the list calls a point of each side.
func (p *runPage) places() (source, target string) {
	if p.Amounts {
		return "Depot", "Destination"
	}
	return "Source", "Target"
}
