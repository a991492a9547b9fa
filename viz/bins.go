package viz

import (
	"fmt"

	"earthmover/solve"
	"earthmover/viz/internal/sheet"
)

// bins groups the points of a side that follow each other in an order.
type bins struct {
	*side
	order []int
	// size is the number of points in each bin but the last, and count the number of bins.
	size, count int
	// of holds the bin of each point.
	of []int
}

func newBins(s *side, order []int, most int) bins {
	b := bins{side: s, order: order, size: (len(order) + most - 1) / most, of: make([]int, len(s.mass))}
	b.count = (len(order) + b.size - 1) / b.size
	for rank, i := range order {
		b.of[i] = rank / b.size
	}
	return b
}

// sum adds up a value of the points in each bin.
func (b bins) sum(values []float64) []float64 {
	sums := make([]float64, b.count)
	for _, i := range b.order {
		sums[b.of[i]] += values[i]
	}
	return sums
}

// name labels a bin by its point, or by its first and last one.
func (b bins) name(page *sheet.Page, bin int, style sheet.Style, width float64) string {
	first, last := b.order[bin*b.size], b.order[min((bin+1)*b.size, len(b.order))-1]
	if first == last {
		return page.Fit(b.label(page, first), style, width)
	}
	part := (width - style.Width(" to ")) / 2
	return fmt.Sprintf("%s to %s", page.Fit(b.label(page, first), style, part), page.Fit(b.label(page, last), style, part))
}

// names labels every bin, and returns the width of the widest label too.
func (b bins) names(page *sheet.Page, style sheet.Style, width float64) (names []string, widest float64) {
	for bin := range b.count {
		names = append(names, b.name(page, bin, style, width))
		widest = max(widest, style.Width(names[bin]))
	}
	return names, widest
}

// tabulate returns the share of the mass that goes from each bin of rows to each bin of columns.
func tabulate(rows, columns bins, shipments []solve.Shipment) []float64 {
	table, total := make([]float64, rows.count*columns.count), totalMass(shipments)
	for _, s := range shipments {
		table[rows.of[s.Source]*columns.count+columns.of[s.Target]] += s.Mass / total
	}
	return table
}
