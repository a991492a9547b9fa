package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// keepBest works on four lanes at a time. Where a value belongs in a list is a coin toss, so it
// passes every rank without a branch, and only the rows that enter no list are skipped.
func keepBest() {
	begin("keepBest", "(tile, potentials, values, names []float64, first float64) int")
	tile, potentials, values, names := base("tile"), base("potentials"), base("values"), base("names")
	size, changed, first := length("values"), zero(), scalar("first")
	for part := range 4 {
		label := func(name string) string { return fmt.Sprint(name, part) }
		reduced := func(row int) vector { return sub(at(tile, row*lanes+4*part), broadcast(at(potentials, row))) }
		worst := copyOf(operand.Mem{Base: values, Index: size, Scale: 8, Disp: 8 * (4*part - lanes)})
		rows := rowsBelow(reduced, worst, label("done"))
		build.MOVQ(operand.I32(1), changed)

		build.Label(label("row"))
		row, start, number := build.GP64(), build.GP64(), build.XMM()
		build.BSFQ(rows, row)
		build.IMUL3Q(operand.I32(lanes), row, start)
		build.VCVTSI2SDQ(row, first.(reg.VecVirtual).AsX(), number)
		offered := sub(operand.Mem{Base: tile, Index: start, Scale: 8, Disp: 32 * part}, broadcast(operand.Mem{Base: potentials, Index: row, Scale: 8}))
		value, name, place := copyOf(offered), add(broadcast(number), first), zero()
		until(label("rank"), place, size, func() {
			slot := func(list reg.Register) operand.Mem {
				return operand.Mem{Base: list, Index: place, Scale: 8, Disp: 32 * part}
			}
			heldValue, heldName, keptName := copyOf(slot(values)), copyOf(slot(names)), build.YMM()
			displaced := below(offered, heldValue)
			build.VMOVUPD(minimum(value, heldValue), slot(values))
			build.VMAXPD(heldValue, value, value)
			build.VBLENDVPD(displaced, name, heldName, keptName)
			build.VBLENDVPD(displaced, heldName, name, name)
			build.VMOVUPD(keptName, slot(names))
			build.ADDQ(operand.I32(lanes), place)
		})
		build.LEAQ(operand.Mem{Base: rows, Disp: -1}, row)
		build.ANDQ(row, rows)
		build.JNZ(operand.LabelRef(label("row")))
		build.Label(label("done"))
	}
	build.Store(changed, build.ReturnIndex(0))
	end()
}

// rowsBelow returns a bit for each row with a lane below worst, or jumps if there is none.
func rowsBelow(reduced func(row int) vector, worst vector, none string) reg.Register {
	least := [4]vector{reduced(0), reduced(1), reduced(2), reduced(3)}
	for row := 4; row < lanes; row++ {
		least[row%4] = minimum(reduced(row), least[row%4])
	}
	found := below(minimum(minimum(least[0], least[1]), minimum(least[2], least[3])), worst)
	build.VTESTPD(found, found)
	build.JZ(operand.LabelRef(none))
	rows := zero()
	for row := lanes - 1; row >= 0; row-- {
		mask := build.GP32()
		build.VMOVMSKPD(below(reduced(row), worst), mask)
		build.NEGL(mask) // sets the carry unless the mask is empty
		build.ADCQ(rows, rows)
	}
	return rows
}
