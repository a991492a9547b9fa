package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// searchKernels skip eight elements at a time while none is below the limit, then go one by one.
func searchKernels() {
	search("firstBelow", 1, func(count reg.Register) reg.Register { return zero() })
	search("lastBelow", -1, func(count reg.Register) reg.Register {
		index := build.GP64()
		build.LEAQ(operand.Mem{Base: count, Disp: -1}, index)
		return index
	})
}

func search(name string, direction int, start func(count reg.Register) reg.Register) {
	begin(name, "(x, y []float64, limit float64) int")
	x, y, remaining, threshold := base("x"), base("y"), length("x"), scalar("limit")
	index := start(remaining)
	address := func(slice reg.Register, offset int) operand.Mem {
		return operand.Mem{Base: slice, Index: index, Scale: 8, Disp: 8 * offset}
	}
	skip := func(label, next string, stride int, hits func() vector) {
		build.Label(label)
		build.CMPQ(remaining, operand.I32(stride))
		build.JL(operand.LabelRef(next))
		found := hits()
		build.VTESTPD(found, found)
		build.JNZ(operand.LabelRef(next))
		build.ADDQ(operand.I32(direction*stride), index)
		build.SUBQ(operand.I32(stride), remaining)
		build.JMP(operand.LabelRef(label))
	}
	skip("by8", "by1", 8, func() vector {
		first := min(0, 7*direction)
		difference := func(offset int) vector { return sub(address(x, offset), address(y, offset)) }
		return below(minimum(difference(first), difference(first+4)), threshold)
	})
	skip("by1", "done", 1, func() vector {
		return below(sub(broadcast(address(x, 0)), broadcast(address(y, 0))), threshold)
	})
	build.Label("done")
	build.Store(index, build.ReturnIndex(0))
	end()
}
