package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// reduction folds one value from every element into a result.
type reduction struct {
	fold     func(x, y vector) vector
	into     func(...operand.Op)
	identity float64
}

var (
	sum     = reduction{add, build.VADDPD, 0}
	least   = reduction{minimum, build.VMINPD, math.Inf(1)}
	largest = reduction{maximum, build.VMAXPD, math.Inf(-1)}
)

// product is a value that a sum takes in with one fused instruction.
type product struct {
	vector
	y vector
}

// element gives a kernel's body its arguments at the current position.
type element struct {
	slices  map[string]reg.Register
	scalars map[string]vector
	index   reg.Register
	offset  int
	single  bool // in the tail, where all four lanes hold the same element
}

func (e element) address(name string) operand.Mem {
	return operand.Mem{Base: e.slices[name], Index: e.index, Scale: 8, Disp: 8 * e.offset}
}

// get may return a place in memory, so its value must be used before that slice is set.
func (e element) get(name string) vector {
	if value, isScalar := e.scalars[name]; isScalar {
		return value
	}
	if e.single {
		return broadcast(e.address(name))
	}
	return e.address(name)
}

func (e element) set(name string, value vector) vector {
	if e.single {
		build.VMOVSD(value.(reg.VecVirtual).AsX(), e.address(name))
	} else {
		build.VMOVUPD(value, e.address(name))
	}
	return value
}

// prefetch asks, once for each cache line, for what a slice holds some way ahead.
func (e element) prefetch(name string) {
	if !e.single && e.offset%8 == 0 {
		e.offset += 256
		build.PREFETCHT0(e.address(name))
	}
}

// elementwise describes a kernel that treats every position of some equally long slices alike.
type elementwise struct {
	name, slices, scalars string
	results               []reduction
	unroll                int
	body                  func(e element) []vector // returns a value for each result
}

func (k elementwise) generate() {
	begin(k.name, k.signature())
	e := element{slices: map[string]reg.Register{}, scalars: map[string]vector{}, index: zero()}
	for _, name := range strings.Fields(k.slices) {
		e.slices[name] = base(name)
	}
	for _, name := range strings.Fields(k.scalars) {
		e.scalars[name] = scalar(name)
	}
	// Each unrolled copy folds into its own registers, so that none waits for another.
	// With several results there are neither the registers nor the need.
	partial := make([][]vector, k.unroll)
	if len(k.results) > 1 {
		partial = partial[:1]
	}
	for copyIndex := range partial {
		for _, result := range k.results {
			partial[copyIndex] = append(partial[copyIndex], copyOf(constant(result.identity)))
		}
	}
	k.loop(e, 4*k.unroll, partial)
	if k.unroll > 1 {
		k.loop(e, 4, partial[:1])
	}
	totals := partial[0]
	for r, result := range k.results {
		for _, other := range partial[1:] {
			totals[r] = result.fold(totals[r], other[r])
		}
		totals[r] = across(result.fold, totals[r])
	}
	e.single = true
	k.loop(e, 1, [][]vector{totals})
	end(totals...)
}

// loop runs the body for as long as stride more elements remain.
func (k elementwise) loop(e element, stride int, partial [][]vector) {
	again, done := fmt.Sprint("by", stride), fmt.Sprint("after", stride)
	last := length(strings.Fields(k.slices)[0])
	build.SUBQ(operand.I32(stride), last)
	build.CMPQ(e.index, last)
	build.JG(operand.LabelRef(done))
	build.Label(again)
	for copyIndex := range max(1, stride/4) {
		totals := partial[copyIndex%len(partial)]
		e.offset = 4 * copyIndex
		for r, value := range k.body(e) {
			if factors, isProduct := value.(product); isProduct {
				build.VFMADD231PD(factors.y, inRegister(factors.vector), totals[r])
			} else {
				k.results[r].into(value, totals[r], totals[r])
			}
		}
	}
	build.ADDQ(operand.I32(stride), e.index)
	build.CMPQ(e.index, last)
	build.JLE(operand.LabelRef(again))
	build.Label(done)
}

func (k elementwise) signature() string {
	parameters := strings.Join(strings.Fields(k.slices), ", ") + " []float64"
	if k.scalars != "" {
		parameters += ", " + strings.Join(strings.Fields(k.scalars), ", ") + " float64"
	}
	return "(" + parameters + ") (" + strings.Repeat("float64,", len(k.results)) + ")"
}
