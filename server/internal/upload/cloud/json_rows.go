package cloud

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/table"

	"github.com/tidwall/gjson"
)

// jsonMember is an array that gives a table some of its columns.
type jsonMember struct {
	name         string
	array        gjson.Result
	fields       fields
	count, width int
	// header says that the first item names the columns.
	header []string
}

func (m *jsonMember) items() iter.Seq[gjson.Result] {
	return func(yield func(gjson.Result) bool) {
		m.array.ForEach(func(key, item gjson.Result) bool { return key.Num == 0 && m.header != nil || yield(item) })
	}
}

// measure counts the items and their values, and checks that all have one shape.
func (m *jsonMember) measure() error {
	var cells []string
	var first gjson.Result
	for item := range m.items() {
		cells = m.fields.cells(cells[:0], item)
		if m.count++; m.count == 1 {
			first, m.width = item, len(cells)
		}
		place := func() string { return strings.TrimSpace(prose.Clip(m.name, 40) + " item " + strconv.Itoa(m.count)) }
		switch {
		case item.IsObject() != first.IsObject() || item.IsArray() != first.IsArray() || !item.IsObject() && len(cells) != m.width:
			return guard.RefuseAt(place(), "%s is not of the same shape as the first item, %s. Give every point the same number of values.",
				prose.Quote(item.Raw), prose.Quote(first.Raw))
		case item.IsArray() && strings.HasPrefix(strings.TrimSpace(item.Raw[1:]), "["):
			return guard.RefuseAt(place(), "%s is a list of lists, not a point. Save one plain array of points, such as [[0, 1], [2, 3]].", prose.Quote(item.Raw))
		}
		m.width = max(m.width, len(cells))
		if err := m.fields.check(m.count, m.width); err != nil {
			return err
		}
	}
	isText := func(value gjson.Result) bool { return value.Type == gjson.String && !table.IsNumber(value.Str) }
	if first.IsArray() && m.count > 1 && m.width <= mostFields && !slices.ContainsFunc(first.Array(), func(v gjson.Result) bool { return !isText(v) }) {
		m.header, m.count = m.fields.cells(nil, first), m.count-1
	}
	return nil
}

// names returns nil for columns that have none.
func (m *jsonMember) names(alone bool) []string {
	switch {
	case m.header != nil:
		return m.header
	case m.fields.names != nil:
		return m.fields.names
	case m.width == 1 && m.name != "":
		return []string{m.name}
	case alone:
		return nil
	}
	names := make([]string, m.width)
	for i := range names {
		names[i] = m.name + strconv.Itoa(i+1)
	}
	return names
}

// jsonJoin puts arrays side by side. The first decides the number of rows.
func jsonJoin(all []jsonMember) (*table.Table, error) {
	members, notes, err := matchingMembers(all)
	if err != nil {
		return nil, err
	}
	var names []string
	width := 0
	for _, m := range members {
		if err := guard.CheckTable(m.count, width+m.width); err != nil {
			return nil, err
		}
		names, width = append(names, m.names(len(members) == 1)...), width+m.width
	}
	t, err := table.FromRecords("item", names, width, members[0].count, joinedRows(members))
	if err != nil {
		return nil, err
	}
	if t.Notes = append(t.Notes, notes...); len(members) > 1 && members[0].width > 1 && members[0].names(true) == nil {
		t.Coordinates = members[0].width
	}
	return t, nil
}

func matchingMembers(all []jsonMember) (members []*jsonMember, notes advice.Notes, err error) {
	var skipped []string
	for i := range all {
		m := &all[i]
		err := m.measure()
		decisive := slices.Contains(table.WeightNames, strings.ToLower(m.name)) || slices.Contains(axisNames, strings.ToLower(m.name))
		switch {
		case err != nil && (i == 0 || decisive):
			return nil, nil, err
		case i == 0 && m.count*m.width == 0:
			return nil, nil, guard.Refuse("the JSON array is empty. Add an item for each point.")
		case err == nil && m.count == all[0].count && m.width > 0:
			members = append(members, m)
		case decisive:
			return nil, nil, guard.Refuse("%s has %s, but %s has %s. Give them the same length.",
				prose.Quote(m.name), prose.Counted(m.count, "item"), prose.Quote(all[0].name), prose.Count(all[0].count))
		default:
			skipped = append(skipped, prose.Quote(m.name))
		}
	}
	if skipped != nil {
		notes.Add("The points are those of %s. Not used: %s.", prose.Quote(all[0].name), prose.List(skipped))
	}
	return members, notes, nil
}

func joinedRows(members []*jsonMember) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var others []func() (gjson.Result, bool)
		for _, m := range members[1:] {
			next, stop := iter.Pull(m.items())
			defer stop()
			others = append(others, next)
		}
		var cells []string
		row := 0
		for item := range members[0].items() {
			cells = cells[:0]
			for i, m := range members {
				if i > 0 {
					item, _ = others[i-1]()
				}
				end := len(cells) + m.width
				for cells = m.fields.cells(cells, item); len(cells) < end; {
					cells = append(cells, "")
				}
			}
			if row++; !yield(row, cells) {
				return
			}
		}
	}
}
