package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Move is mass that goes from one point of the plane to another.
type Move struct {
	From, To r2.Vec
	Mass     float64
}

// Length returns how far the mass goes.
func (m Move) Length() float64 { return r2.Norm(r2.Sub(m.To, m.From)) }

// MeanLength returns how far the mass of some moves goes on average.
func MeanLength(moves []Move) float64 {
	sum, mass := 0.0, 0.0
	for _, move := range moves {
		sum, mass = sum+move.Mass*move.Length(), mass+move.Mass
	}
	return sum / mass
}

// Bundle merges moves that start together and end together into at most about count, heaviest
// first. Mass that starts together but ends in places apart stays apart. Extent is the size of the
// picture; the second result is the size of the neighborhoods that were merged.
func Bundle(moves []Move, count int, extent float64) ([]Move, float64) {
	return BundleNear(moves, count, extent, 0)
}

// BundleNear is like [Bundle], but ends within near of each other never count as apart.
func BundleNear(moves []Move, count int, extent, near float64) ([]Move, float64) {
	pitch := extent / 48
	// Long arrows from the rows of a level lattice would often lie on top of each other.
	tilt := r2.NewRotation(0, moves[0].From)
	if MeanLength(moves) > extent/8 {
		tilt = r2.NewRotation(0.35, moves[0].From)
	}
	starts := make([]r2.Vec, len(moves))
	for k, m := range moves {
		starts[k] = tilt.Rotate(m.From)
	}
	squares := byStart(moves, starts, pitch)
	for len(squares.heaviest) > count {
		pitch *= max(1.05, math.Sqrt(float64(len(squares.heaviest))/float64(count)))
		squares = byStart(moves, starts, pitch)
	}
	var bundles []bundle
	for _, group := range squares.groups(moves) {
		for _, part := range byEnd(newBundle(group), max(pitch, near)) {
			bundles = append(bundles, newBundle(part))
		}
	}
	bundles = fanOut(bundles, count, max(pitch, near))
	merged := make([]Move, len(bundles))
	for k, b := range bundles {
		merged[k] = b.Move
	}
	SortHeaviestFirst(merged)
	return merged[:min(len(merged), count+count/4)], pitch
}

// SortHeaviestFirst orders moves by falling mass.
func SortHeaviestFirst(moves []Move) {
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(b.Mass, a.Mass) })
}

// bundle is a group of moves with their mean.
type bundle struct {
	Move
	members []Move
	// spread is the standard deviation of the ends along each axis.
	spread r2.Vec
}

func newBundle(members []Move) bundle {
	b := bundle{members: members}
	for _, m := range members {
		b.Mass += m.Mass
		b.From, b.To = Between(b.From, m.From, m.Mass/b.Mass), Between(b.To, m.To, m.Mass/b.Mass)
	}
	for _, m := range members {
		d := r2.Sub(m.To, b.To)
		b.spread = r2.Add(b.spread, r2.Scale(m.Mass/b.Mass, r2.Vec{X: d.X * d.X, Y: d.Y * d.Y}))
	}
	b.spread = r2.Vec{X: math.Sqrt(b.spread.X), Y: math.Sqrt(b.spread.Y)}
	return b
}

type cell struct{ x, y int32 }

func cellOf(p, origin r2.Vec, pitch float64) cell {
	return cell{int32(math.Floor((p.X - origin.X) / pitch)), int32(math.Floor((p.Y - origin.Y) / pitch))}
}

// squares says which square of a lattice each move starts in.
type squares struct {
	of, counts []int32
	// heaviest leaves out the lightest squares, up to a hundredth of the mass, so that faint tails do not use up the arrows.
	heaviest []int
}

func byStart(moves []Move, starts []r2.Vec, pitch float64) squares {
	box, total := NoBox(), 0.0
	for k, m := range moves {
		box, total = Extend(box, starts[k]), total+m.Mass
	}
	// The squares are centered on the mass, so that no edge gets slivers.
	across := func(length float64) int { return int(length/pitch) + 1 }
	columns, rows := across(box.Size().X), across(box.Size().Y)
	origin := Around(box.Center(), r2.Vec{X: float64(columns) * pitch, Y: float64(rows) * pitch}).Min
	s, masses := squares{of: make([]int32, len(moves)), counts: make([]int32, columns*rows)}, make([]float64, columns*rows)
	for k, m := range moves {
		c := cellOf(starts[k], origin, pitch)
		square := min(max(int(c.y), 0), rows-1)*columns + min(max(int(c.x), 0), columns-1)
		s.of[k], s.counts[square], masses[square] = int32(square), s.counts[square]+1, masses[square]+m.Mass
	}
	for square := range masses {
		s.heaviest = append(s.heaviest, square)
	}
	slices.SortStableFunc(s.heaviest, func(a, b int) int { return cmp.Compare(masses[b], masses[a]) })
	kept := 0
	for left := total; kept < len(masses) && left > total/100; kept++ {
		left -= masses[s.heaviest[kept]]
	}
	s.heaviest = s.heaviest[:kept]
	return s
}

// groups returns the moves of each of the heaviest squares.
func (s squares) groups(moves []Move) (groups [][]Move) {
	members, room := make([][]Move, len(s.counts)), make([]Move, len(moves))
	for square, count := range s.counts {
		members[square], room = room[:0:count], room[count:]
	}
	for k, square := range s.of {
		members[square] = append(members[square], moves[k])
	}
	for _, square := range s.heaviest {
		groups = append(groups, members[square])
	}
	return groups
}

// byEnd parts a bundle into the islands that its ends form on a coarse lattice. The lattice grows
// with the spread, so that the blur of an entropic plan stays one island. Specks are left out.
func byEnd(b bundle, pitch float64) [][]Move {
	pitch = max(pitch, 0.6*r2.Norm(b.spread))
	island := map[cell]int{}
	for _, m := range b.members {
		island[cellOf(m.To, b.To, pitch)] = 0
	}
	var flood func(c cell, number int)
	flood = func(c cell, number int) {
		if known, taken := island[c]; !taken || known > 0 {
			return
		}
		island[c] = number
		for k := range int32(9) {
			flood(cell{c.x + k%3 - 1, c.y + k/3 - 1}, number)
		}
	}
	var parts [][]Move
	for _, m := range b.members {
		c := cellOf(m.To, b.To, pitch)
		if island[c] == 0 {
			parts = append(parts, make([]Move, 0, len(b.members)>>(4*len(parts)))) // the first mostly gets them all
			flood(c, len(parts))
		}
		parts[island[c]-1] = append(parts[island[c]-1], m)
	}
	return slices.DeleteFunc(parts, func(part []Move) bool {
		return newBundle(part).Mass < b.Mass/float64(max(20, 2*len(parts)))
	})
}

// fanOut spends the arrows that are left on the bundles whose ends spread the most, so that a depot
// that serves a whole region gets a fan.
func fanOut(bundles []bundle, count int, pitch float64) []bundle {
	if len(bundles) > count/2 {
		return bundles
	}
	for len(bundles) < count {
		widest, most := -1, 0.0
		for k, b := range bundles {
			spread := r2.Norm(b.spread) / pitch
			if blur := b.Mass * spread * spread; spread > 1.5 && blur > most {
				widest, most = k, blur
			}
		}
		if widest < 0 {
			break
		}
		b := bundles[widest]
		var before, after []Move
		for _, m := range b.members {
			if b.spread.X > b.spread.Y && m.To.X < b.To.X || b.spread.X <= b.spread.Y && m.To.Y < b.To.Y {
				before = append(before, m)
			} else {
				after = append(after, m)
			}
		}
		if len(before) == 0 || len(after) == 0 {
			bundles[widest].spread = r2.Vec{}
			continue
		}
		bundles[widest] = newBundle(before)
		bundles = append(bundles, newBundle(after))
	}
	return bundles
}

// Barycenters merges the moves that follow each other and have the same start.
func Barycenters(moves []Move) []Move {
	var merged []Move
	for start, end := 0, 0; start < len(moves); start = end {
		for end < len(moves) && moves[end].From == moves[start].From {
			end++
		}
		merged = append(merged, newBundle(moves[start:end]).Move)
	}
	return merged
}

// Slices cuts moves on a line into count slices of equal mass, from left to right, and returns the
// mean move of each.
func Slices(moves []Move, count int) []Move {
	moves = slices.Clone(moves)
	slices.SortFunc(moves, func(a, b Move) int { return cmp.Or(cmp.Compare(a.From.X, b.From.X), cmp.Compare(a.To.X, b.To.X)) })
	share := newBundle(moves).Mass / float64(count)
	var means, members []Move
	room := share
	for _, move := range moves {
		for move.Mass >= room-1e-9*share && len(means) < count {
			means = append(means, newBundle(append(members, Move{move.From, move.To, room})).Move)
			members, move.Mass, room = members[:0], move.Mass-room, share
		}
		if move.Mass > 0 {
			members, room = append(members, move), room-move.Mass
		}
	}
	return means
}
