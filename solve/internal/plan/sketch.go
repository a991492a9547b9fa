package plan

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
)

// Thin returns at most count entries that stand for all: a systematic sample along their order.
func Thin(entries []Entry, count int) []Entry {
	if len(entries) <= count {
		return entries
	}
	var thinned []Entry
	systematic(len(entries), count, func(k int) float64 { return entries[k].Mass }, func(k, _ int, mass float64) {
		thinned = append(thinned, Entry{entries[k].Source, entries[k].Target, mass})
	})
	return thinned
}

// systematic lays count evenly spaced marks along the items' masses, and reports each item that gets some.
func systematic(items, count int, massOf func(int) float64, hit func(item, marks int, mass float64)) {
	total := 0.0
	for item := range items {
		total += massOf(item)
	}
	if !(total > 0) {
		return
	}
	sum, before := 0.0, 0
	for item := range items {
		sum += massOf(item)
		if after := min(count, int(sum/total*float64(count)+0.5)); after > before {
			hit(item, after-before, total*float64(after-before)/float64(count))
			before = after
		}
	}
}

// Sketch returns about count entries that carry all the mass of a plan with a dense part, given its row sums.
func (p Plan) Sketch(ctx context.Context, geometry geom.Geometry, rowSums []float64, count int) []Entry {
	sources, targets := geometry.Size()
	if sources*targets <= count {
		return p.above(geometry, 0, count)
	}
	denseRows := p.denseRows(rowSums)
	sparseCount := min(len(p.Entries), 1+int(max(0, 1-floats.Sum(denseRows))*float64(count)))
	dense := p.sample(ctx, geometry, denseRows, max(1, count-sparseCount))
	return Sorted(append(dense, Thin(p.Entries, sparseCount)...), sources)
}

func (p Plan) denseRows(rowSums []float64) []float64 {
	rows := slices.Clone(rowSums)
	for _, entry := range p.Entries {
		rows[entry.Source] = max(0, rows[entry.Source]-entry.Mass)
	}
	return rows
}

// sample draws count entries from the dense part. With enough of them, every row keeps its exact mass.
func (p Plan) sample(ctx context.Context, geometry geom.Geometry, rowSums []float64, count int) (entries []Entry) {
	starts, masses, reserved := make([]int, len(rowSums)+1), make([]float64, len(rowSums)), 0
	if count >= 2*len(rowSums) {
		reserved = 1
	}
	systematic(len(rowSums), count-reserved*len(rowSums), func(i int) float64 { return rowSums[i] }, func(i, marks int, mass float64) {
		starts[i+1], masses[i] = marks, mass
	})
	if reserved > 0 {
		masses = rowSums
	}
	for i := range rowSums {
		starts[i+1] += starts[i] + reserved
	}
	drawn := p.Gibbs.Sample(ctx, geometry, starts)
	for i, mass := range masses {
		for _, target := range drawn[starts[i]:starts[i+1]] {
			if target >= 0 && mass > 0 {
				entries = append(entries, Entry{int32(i), target, mass / float64(starts[i+1]-starts[i])})
			}
		}
	}
	return entries
}

// Heaviest returns the plan's entries or, if it is dense and has more than limit, about that many of the heaviest.
func (p Plan) Heaviest(geometry geom.Geometry, rowSums []float64, limit int) []Entry {
	sources, targets := geometry.Size()
	if sources*targets <= limit {
		return p.above(geometry, 0, limit)
	}
	// A draw of mass m from an entry of size s stands for m / s entries of that size.
	type draw struct{ size, entries float64 }
	var draws []draw
	denseMass := p.Gibbs.Reader(geometry)
	for _, entry := range p.sample(context.Background(), geometry, p.denseRows(rowSums), 1<<18) {
		if size := denseMass(entry.Source, entry.Target); size > 0 {
			draws = append(draws, draw{size, entry.Mass / size})
		}
	}
	slices.SortFunc(draws, func(x, y draw) int { return cmp.Compare(y.size, x.size) })
	threshold, heavier := 0.0, 0.0
	for _, d := range draws {
		if heavier += d.entries; heavier > float64(limit) {
			return p.above(geometry, d.size*(1-1e-9), limit)
		}
		// The entries too light to be drawn may be many more, but they are few enough to look at.
		threshold = d.size * 1e-9
	}
	return p.above(geometry, threshold, limit)
}

// above returns the heaviest limit of the dense entries that reach threshold, and the sparse ones.
func (p Plan) above(geometry geom.Geometry, threshold float64, limit int) []Entry {
	var mutex sync.Mutex
	var entries []Entry
	lightest := 0.0
	p.Gibbs.Above(geometry, max(threshold, 1e-300), func(source, target int, mass float64) {
		mutex.Lock()
		defer mutex.Unlock()
		if mass > lightest {
			entries = append(entries, Entry{int32(source), int32(target), mass})
		}
		if len(entries) > limit+limit/2 {
			entries = KeepHeaviest(entries, limit)
			lightest = entries[limit-1].Mass
		}
	})
	sources, _ := geometry.Size()
	entries = Sorted(KeepHeaviest(entries, limit), sources)
	// An entry must show its whole mass, even if its dense part alone was cut.
	dense, denseMass := entries, p.Gibbs.Reader(geometry)
	for _, entry := range p.Entries {
		if _, found := slices.BinarySearchFunc(dense, entry, byPair); !found {
			entry.Mass += denseMass(entry.Source, entry.Target)
		}
		entries = append(entries, entry)
	}
	return Sorted(entries, sources)
}

func byPair(x, y Entry) int {
	return cmp.Or(cmp.Compare(x.Source, y.Source), cmp.Compare(x.Target, y.Target))
}

// KeepHeaviest returns the heaviest count entries, the heaviest first if any had to go.
func KeepHeaviest(entries []Entry, count int) []Entry {
	if len(entries) <= count {
		return entries
	}
	slices.SortFunc(entries, func(x, y Entry) int {
		if x.Mass != y.Mass {
			return cmp.Compare(y.Mass, x.Mass)
		}
		return byPair(x, y)
	})
	return entries[:count]
}
