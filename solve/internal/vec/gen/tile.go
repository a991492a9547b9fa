package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	lanes      = 16
	cellFields = 3
)

// row is sixteen lanes in four registers.
type row [4]vector

func newRow(value func(part int) vector) (r row) {
	for part := range r {
		r[part] = copyOf(value(part))
	}
	return r
}

func zeroRow() row { return newRow(func(int) vector { return constant(0) }) }

func tileKernels() {
	// Not fused: a stored plan must meet the very same costs on every processor.
	distances("squaredDistances", func(sum, difference vector) { build.VADDPD(mul(difference, difference), sum, sum) })
	distances("manhattanDistances", func(sum, difference vector) { build.VADDPD(abs(difference), sum, sum) })
	combine()

	clamp := func(x, half vector) vector { return maximum(minimum(x, half), sub(constant(0), half)) }
	boundByAxis("squaredBound", func(x, half, slope vector) vector {
		y := clamp(mulAdd(slope, constant(0.5), x), half)
		gap := sub(y, x)
		return mulSub(slope, y, mul(gap, gap))
	})
	boundByAxis("manhattanBound", func(x, half, slope vector) vector {
		value := func(y vector) vector { return mulSub(slope, y, abs(sub(y, x))) }
		return minimum(minimum(value(sub(constant(0), half)), value(half)), value(clamp(x, half)))
	})
	coneBound()
}

func distances(name string, accumulate func(sum, difference vector)) {
	begin(name, "(dst, points, blocks []float64, dimensions int)")
	dst, point, pastPoints, pastBlocks := base("dst"), base("points"), limit("points"), limit("blocks")
	dimensions, pastPoint := build.Load(build.Param("dimensions"), build.GP64()), build.GP64()
	until("point", point, pastPoints, func() {
		build.LEAQ(operand.Mem{Base: point, Index: dimensions, Scale: 8}, pastPoint)
		block := base("blocks")
		until("block", block, pastBlocks, func() {
			sums, coordinate := zeroRow(), build.GP64()
			build.MOVQ(point, coordinate)
			until("axis", coordinate, pastPoint, func() {
				x := broadcast(at(coordinate, 0))
				for part, sum := range sums {
					accumulate(sum, sub(x, at(block, 4*part)))
				}
				advance(block, lanes)
				advance(coordinate, 1)
			})
			for part, sum := range sums {
				build.VMOVUPD(sum, at(dst, 4*part))
			}
			advance(dst, lanes)
		})
		build.MOVQ(pastPoint, point)
	})
	end()
}

// combine takes two rows at a time, into separate sums, to hide the latency of each addition.
func combine() {
	begin("combine", "(dst, weights, table []float64)")
	dst, weights, table, remaining := base("dst"), base("weights"), base("table"), length("weights")
	sums := []row{zeroRow(), zeroRow()}
	take := func(label, next string, rows int) {
		build.Label(label)
		build.CMPQ(remaining, operand.I32(rows))
		build.JL(operand.LabelRef(next))
		for r := range rows {
			weight := broadcast(at(weights, r))
			for part, sum := range sums[r] {
				build.VFMADD231PD(at(table, r*lanes+4*part), weight, sum)
			}
		}
		advance(weights, rows)
		advance(table, rows*lanes)
		build.SUBQ(operand.I32(rows), remaining)
		build.JMP(operand.LabelRef(label))
	}
	take("by2", "by1", 2)
	take("by1", "done", 1)
	build.Label("done")
	for part := range sums[0] {
		build.VMOVUPD(add(sums[0][part], sums[1][part]), at(dst, 4*part))
	}
	end()
}

// eachAxis calls body for each part of the block on each axis, with its coordinates from the center.
func eachAxis(label string, body func(part int, x, half, slope vector)) {
	block, cell, pastCell := base("block"), base("cell"), limit("cell")
	until(label, cell, pastCell, func() {
		center, half, slope := broadcast(at(cell, 0)), broadcast(at(cell, 1)), broadcast(at(cell, 2))
		for part := range 4 {
			body(part, sub(at(block, 4*part), center), half, slope)
		}
		advance(block, lanes)
		advance(cell, cellFields)
	})
}

func endBounds(bounds row) {
	limits, offset := base("limits"), scalar("offset")
	var slack row
	for part := range bounds {
		bounds[part] = sub(bounds[part], offset)
		slack[part] = sub(bounds[part], at(limits, 4*part))
	}
	fold := func(with func(x, y vector) vector, r row) vector {
		return across(with, with(with(r[0], r[1]), with(r[2], r[3])))
	}
	end(fold(minimum, slack), fold(add, bounds))
}

func boundByAxis(name string, least func(x, half, slope vector) vector) {
	begin(name, "(block, limits, cell []float64, offset float64) (slack, total float64)")
	bounds := zeroRow()
	eachAxis("axis", func(part int, x, half, slope vector) {
		build.VADDPD(least(x, half, slope), bounds[part], bounds[part])
	})
	endBounds(bounds)
}

func coneBound() {
	begin("coneBound", "(block, limits, cell []float64, offset, slope float64) (slack, total float64)")
	bounds := zeroRow()
	eachAxis("distance", func(part int, x, _, _ vector) { build.VFMADD231PD(x, x, bounds[part]) })
	var tilts row
	steepness := scalar("slope")
	for part, squared := range bounds {
		distance := squareRoot(squared)
		bounds[part], tilts[part] = mul(steepness, distance), div(steepness, maximum(distance, constant(1e-150)))
	}
	eachAxis("tangent", func(part int, x, half, slope vector) {
		build.VFNMADD231PD(abs(mulAdd(x, tilts[part], slope)), half, bounds[part])
	})
	endBounds(bounds)
}
