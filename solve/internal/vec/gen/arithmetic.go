package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vector is four float64 values, in a register or in memory.
type vector = operand.Op

var constants = map[uint64]operand.Mem{}

// bitPattern returns four copies of a value, in read-only memory.
func bitPattern(bits uint64) vector {
	if _, known := constants[bits]; !known {
		constants[bits] = build.GLOBL(fmt.Sprintf("c%016x", bits), build.RODATA|build.NOPTR)
		for lane := range 4 {
			build.DATA(8*lane, operand.U64(bits))
		}
	}
	return constants[bits]
}

func constant(value float64) vector { return bitPattern(math.Float64bits(value)) }

// copyOf returns a fresh register that holds x.
func copyOf(x vector) reg.VecVirtual {
	result := build.YMM()
	build.VMOVUPD(x, result)
	return result
}

func inRegister(x vector) vector {
	if operand.IsMem(x) {
		return copyOf(x)
	}
	return x
}

func binary(instruction func(...operand.Op)) func(x, y vector) vector {
	return func(x, y vector) vector {
		result := build.YMM()
		instruction(y, inRegister(x), result)
		return result
	}
}

var (
	add     = binary(build.VADDPD)
	sub     = binary(build.VSUBPD)
	mul     = binary(build.VMULPD)
	div     = binary(build.VDIVPD)
	minimum = binary(build.VMINPD)
	maximum = binary(build.VMAXPD)
	and     = binary(build.VANDPD)
	or      = binary(build.VORPD)
	addBits = binary(build.VPADDQ)
	below   = binary(func(ops ...operand.Op) { build.VCMPPD(operand.U8(1), ops[0], ops[1], ops[2]) })
	atLeast = binary(func(ops ...operand.Op) { build.VCMPPD(operand.U8(13), ops[0], ops[1], ops[2]) })
)

func abs(x vector) vector { return and(x, bitPattern(math.MaxInt64)) }

// mulAdd returns x y + z, rounded once.
func mulAdd(x, y, z vector) vector {
	result := copyOf(z)
	build.VFMADD231PD(y, inRegister(x), result)
	return result
}

// mulSub returns z - x y, rounded once.
func mulSub(x, y, z vector) vector {
	result := copyOf(z)
	build.VFNMADD231PD(y, inRegister(x), result)
	return result
}

func squareRoot(x vector) vector {
	result := build.YMM()
	build.VSQRTPD(x, result)
	return result
}

func broadcast(x operand.Op) vector {
	result := build.YMM()
	build.VBROADCASTSD(x, result)
	return result
}

// polynomial is Horner's rule in x^4 over cubics. Plain Horner would make each step wait for the last,
// and other groupings were no faster.
func polynomial(x vector, degree int, coefficient func(power int) float64) vector {
	square := mul(x, x)
	fourth := mul(square, square)
	linear := func(power int) vector {
		if power == degree {
			return constant(coefficient(power))
		}
		return mulAdd(x, constant(coefficient(power+1)), constant(coefficient(power)))
	}
	var result vector
	for power := degree / 4 * 4; power >= 0; power -= 4 {
		cubic := linear(power)
		if power+2 <= degree {
			cubic = mulAdd(square, linear(power+2), cubic)
		}
		if result != nil {
			cubic = mulAdd(fourth, result, cubic)
		}
		result = cubic
	}
	return result
}

const (
	ln2High = 6.93147180369123816490e-01
	ln2Low  = math.Ln2 - ln2High
	tiny    = 1e-305
)

// exp splits x into k ln 2 + r, sums the series of r, and adds k to the result's exponent bits.
func exp(x vector) vector {
	const rounder = 3 << 51 // adding it leaves the nearest integer in the low bits
	inRange := atLeast(x, constant(-700))
	x = minimum(maximum(x, constant(-700)), constant(600))
	rounded := mulAdd(x, constant(math.Log2E), constant(rounder))
	k := sub(rounded, constant(rounder))
	r := mulSub(k, constant(ln2Low), mulSub(k, constant(ln2High), x))
	series := polynomial(r, 12, func(power int) float64 { return 1 / math.Gamma(float64(power+1)) })
	build.VPSLLQ(operand.U8(52), rounded, rounded)
	return and(addBits(series, rounded), inRange)
}

// log splits x into 2^k m with m near 1, and sums the series of 2 atanh((m - 1) / (m + 1)).
func log(x vector) vector {
	rootHalf := math.Float64bits(math.Sqrt2 / 2)
	shifted := addBits(maximum(x, constant(tiny)), bitPattern(math.Float64bits(1)-rootHalf))
	m := addBits(and(shifted, bitPattern(1<<52-1)), bitPattern(rootHalf))
	build.VPSRLQ(operand.U8(52), shifted, shifted)
	k := sub(or(shifted, constant(1<<52)), constant(1<<52+1023))
	s := div(sub(m, constant(1)), add(m, constant(1)))
	series := polynomial(mul(s, s), 9, func(power int) float64 { return 2 / float64(2*power+1) })
	return mulAdd(k, constant(math.Ln2), mul(s, series))
}

// across folds the four lanes of x, so that each holds the result.
func across(fold func(x, y vector) vector, x vector) vector {
	swapped := build.YMM()
	build.VPERM2F128(operand.U8(1), x, x, swapped)
	x = fold(x, swapped)
	build.VPERMILPD(operand.U8(5), x, swapped)
	return fold(x, swapped)
}
