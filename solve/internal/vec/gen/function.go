package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func begin(name, signature string) {
	build.TEXT(name+"AVX2", build.NOSPLIT, "func"+signature)
	build.Pragma("noescape")
}

// end returns the low lane of each result.
func end(results ...vector) {
	for index, result := range results {
		build.Store(result.(reg.VecVirtual).AsX(), build.ReturnIndex(index))
	}
	build.VZEROUPPER()
	build.RET()
}

func base(slice string) reg.Register   { return build.Load(build.Param(slice).Base(), build.GP64()) }
func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }

// limit returns the address just past a slice of float64.
func limit(slice string) reg.Register {
	past := build.GP64()
	build.LEAQ(operand.Mem{Base: base(slice), Index: length(slice), Scale: 8}, past)
	return past
}

func scalar(name string) vector {
	address, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return broadcast(address.Addr)
}

// at addresses the element so many places after pointer.
func at(pointer reg.Register, elements int) operand.Mem {
	return operand.Mem{Base: pointer, Disp: 8 * elements}
}

func advance(pointer reg.Register, elements int) { build.ADDQ(operand.I32(8*elements), pointer) }

func zero() reg.Register {
	register := build.GP64()
	build.XORQ(register, register)
	return register
}

// until repeats body, at least once, until it has moved pointer to past.
func until(label string, pointer, past reg.Register, body func()) {
	build.Label(label)
	body()
	build.CMPQ(pointer, past)
	build.JB(operand.LabelRef(label))
}
