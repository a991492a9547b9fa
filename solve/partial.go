package solve

import (
	"cmp"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
	"earthmover/solve/internal/simplex"
)

// totals are what the two sides hold and what is moved, in the source's units.
type totals struct{ supply, demand, moved float64 }

// Partial reports whether the problem leaves some mass behind.
func (p Problem) Partial() bool {
	p.fillMatrixWeights()
	return p.totals().dummies() != geom.Dummies{}
}

func (p Problem) totals() totals {
	// Totals that differ in their last digits are meant to be equal, and 0.3 of 10 is meant to be 3.
	const sameTo = 1e-12
	t := totals{supply: p.Source.total()}
	if t.demand = t.supply; p.Ceilings && math.Abs(p.Target.total()-t.supply) > sameTo*t.supply {
		t.demand = p.Target.total()
	}
	if t.moved = min(t.supply, t.demand); p.Move != 0 && p.Move < 1-sameTo {
		t.moved = snapped(p.Move*t.moved, t.moved)
	}
	return t
}

func (m Measure) total() float64 {
	if m.Weights == nil {
		return float64(m.Len())
	}
	return floats.SumCompensated(m.Weights)
}

// snapped returns the short decimal that an amount is, if only the rounding of a total has moved it off one.
func snapped(amount, total float64) float64 {
	window := 4e-15 * total
	for scale := 1.0; scale <= 1e6 && window*scale <= 0.01; scale *= 10 {
		if short := math.Round(amount*scale) / scale; math.Abs(short-amount) <= window && short != 0 {
			return short
		}
	}
	return amount
}

// A partial problem is solved as a balanced one: a dummy source holds the demand that goes unmet,
// and a dummy target takes the supply that stays.

func (t totals) dummies() (d geom.Dummies) {
	if t.demand > t.moved {
		d.Source = 1
	}
	if t.supply > t.moved {
		d.Target = 1
	}
	return d
}

// padded is the mass of each side with its dummy.
func (t totals) padded() float64 { return t.supply + (t.demand - t.moved) }

func (t *task) partial() bool { return !t.unbalanced() && t.totals.dummies() != geom.Dummies{} }

func (t *task) checkPartial() error {
	field, way := "move", "Leave move out"
	if t.totals.supply != t.totals.demand {
		field, way = "totals", "Scale both sides to the same total"
	}
	switch move := t.problem.Move; {
	case !(move >= 0 && move <= 1):
		return refuse("move", "move is %v. Give the share to ship: above 0, and up to 1.", move)
	case t.unbalanced() && move != 0 && move < 1:
		return refuse("move", "%s decides by itself how much to move. Leave move out, or use the method auto without epsilon and rho.", t.row.Title)
	case !t.partial():
		return nil
	case !t.row.takesPartial:
		return refuse(field, "%s has to move all of the mass, and here some stays behind. %s, or use the method auto without epsilon, which is exact.", t.row.Title, way)
	case !(t.totals.moved >= 1e-12*t.totals.padded()):
		return refuse(field, "Only %g of %g would be moved, which is lost in rounding. Give both sides in the same unit, or move more.", t.totals.moved, t.totals.padded())
	}
	return nil
}

// pad adds the dummies to the problem as the method sees it.
func (t *task) pad(p geom.Problem) geom.Problem {
	all, between := t.totals.padded(), max(0, -p.Lowest)+p.Scale
	side := func(shares []float64, total, spare float64) []float64 {
		if floats.Scale(total/all, shares); spare > 0 {
			return append(shares, spare/all)
		}
		return shares
	}
	p.Geometry = &geom.Padded{Geometry: p.Geometry, Dummies: t.totals.dummies(), Between: between}
	p.A, p.B = side(p.A, t.totals.supply, t.totals.demand-t.totals.moved), side(p.B, t.totals.demand, t.totals.supply-t.totals.moved)
	p.Lowest, p.Highest, p.Dearest = min(p.Lowest, 0), max(p.Highest, between), max(p.Dearest, between)
	return p
}

// givenWeights returns the weights of the points with mass and of the dummies, each side in its own units and unrounded.
func (t *task) givenWeights() (a, b []*big.Float) {
	side := func(m Measure, points []int32) (weights []*big.Float, total *big.Float) {
		total = simplex.Exactly(0)
		for _, k := range points {
			weight := big.NewFloat(1)
			if m.Weights != nil {
				weight.SetFloat64(m.Weights[k])
			}
			weights = append(weights, weight)
			total.Add(total, weight)
		}
		return weights, total
	}
	a, supply := side(t.problem.Source, t.sources)
	b, demand := side(t.problem.Target, t.targets)
	unmet, unused, dummies := simplex.Exactly(0), simplex.Exactly(0), t.totals.dummies()
	switch moved := simplex.Exactly(t.totals.moved); {
	case t.totals.supply == t.totals.demand: // each side counts as 1
		stays := simplex.Exactly(1)
		stays.Sub(stays, simplex.Exactly(t.totals.moved/t.totals.supply))
		unmet.Mul(stays, supply)
		unused.Mul(stays, demand)
	case dummies.Source == 0:
		unused.Sub(supply, demand)
	case dummies.Target == 0:
		unmet.Sub(demand, supply)
	default:
		unmet.Sub(demand, moved)
		unused.Sub(supply, moved)
	}
	return append(a, unmet)[:len(a)+dummies.Source], append(b, unused)[:len(b)+dummies.Target]
}

// perUnitMoved turns bounds on the padded problem into bounds on the real one.
func (t *task) perUnitMoved(b plan.Bounds) plan.Bounds {
	if t.partial() {
		factor := t.totals.padded() / t.totals.moved
		b.Cost, b.LowerBound = factor*b.Cost, factor*(b.LowerBound-8*geom.Roundoff*math.Abs(b.LowerBound))
	}
	return b
}

// unpadded returns the real part of a padded plan, with the mass 1.
func (t *task) unpadded(padded plan.Primal) (p plan.Primal) {
	var masses []float64
	for _, entry := range padded.Entries {
		if int(entry.Source) < len(t.sources) && int(entry.Target) < len(t.targets) {
			p.Entries, masses = append(p.Entries, entry), append(masses, entry.Mass)
		}
	}
	// A method on its way may have moved too much, by shipping from dummy to dummy.
	total := cmp.Or(floats.SumCompensated(masses), 1)
	for k := range p.Entries {
		p.Entries[k].Mass /= total
	}
	p.Rows, p.Columns = plan.Sums(p.Entries, len(t.sources), len(t.targets))
	return p
}

// partialPotentials gives the proof its form: f, g <= 0, and f + g + mass <= cost. The dummies' potentials, which
// are not among f and g, say where 0 is.
func (t *task) partialPotentials(f, g []float64, padded plan.Dual) (mass float64) {
	shift := func(potentials []float64, points []int32, dummies []float64) float64 {
		by := -floats.Max(geom.Select(potentials, points))
		if len(dummies) > 0 {
			by = dummies[0]
		}
		for k, potential := range potentials {
			potentials[k] = min(0, potential+by-2*geom.Roundoff*math.Abs(potential+by))
		}
		return by
	}
	mass = -shift(f, t.sources, padded.G[len(t.targets):]) - shift(g, t.targets, padded.F[len(t.sources):])
	return mass - 2*geom.Roundoff*math.Abs(mass)
}
