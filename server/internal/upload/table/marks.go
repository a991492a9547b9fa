package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// typed stands for the separator of a format that stores numbers as such. Its points are always decimal.
const typed = 0

// verdict says how to read a mark that has exactly three digits after it.
type verdict struct{ thousands, sure bool }

// settleMarks decides for each column whether 1.234 and 1,234 have decimals or thousands. The column's other numbers
// tell, or else the table's. Failing that it guesses, and says so.
func (b *builder) settleMarks(separator byte) {
	const clearMarks = pointIsDecimal | commaIsDecimal
	var all, mixed style
	for i, s := range b.styles {
		if b.Columns[i].Kind != Numbers {
			continue
		}
		if all |= s; s&wholeNumber != 0 && s&(unclearPoint|unclearComma) != 0 && !b.Named {
			mixed |= s &^ clearMarks // the columns of a grid are all alike
		}
	}
	var noted [2]bool
	for column, own := range b.styles {
		evidence := own & clearMarks
		if evidence == 0 {
			evidence = all & clearMarks
		}
		for mark, unclear := range []style{unclearPoint, unclearComma} {
			if own&unclear == 0 {
				continue
			}
			v := judge(unclear, own|mixed, evidence, separator)
			if (v.thousands || !v.sure) && !noted[mark] && b.Columns[column].Kind == Numbers {
				noted[mark] = true
				b.noteMark(column, mark, v)
			}
			if v.thousands {
				b.scaleThousands(column, b.unclear[mark])
			}
		}
	}
	if all&commaIsDecimal != 0 {
		b.Notes.Add("Commas in numbers are read as decimal marks: 1,5 is one and a half.")
	}
}

// shareWholeNumbers lets a column of 1,000 and 1,500 be judged by the whole numbers of the others.
// A spreadsheet copies its cells as it shows them, with their thousands separators.
func (b *builder) shareWholeNumbers() {
	if !slices.ContainsFunc(b.styles, func(s style) bool { return s&wholeNumber != 0 }) {
		return
	}
	for i, s := range b.styles {
		if s&endsInZero != 0 && b.allEndInZero(i) {
			b.styles[i] |= wholeNumber
		}
	}
}

// allEndInZero reports whether no number of a column needs a third decimal.
func (b *builder) allEndInZero(column int) bool {
	for row := range b.Rows {
		if value := b.Row(row)[column]; math.Mod(math.Round(1000*math.Abs(value)), 10) > 0 {
			return false
		}
	}
	return true
}

// judge leans on two facts. Semicolons come from places with decimal commas. And a program that writes 7 beside 1.200
// means thousands, because with decimals it would write 7.000, or 1.2.
func judge(unclear, own, evidence style, separator byte) verdict {
	besideWhole := own&wholeNumber != 0
	switch {
	case unclear == unclearPoint && separator == typed:
		return verdict{sure: true}
	case evidence == pointIsDecimal:
		return verdict{thousands: unclear == unclearComma, sure: true}
	case evidence == commaIsDecimal:
		return verdict{thousands: unclear == unclearPoint, sure: true}
	case unclear == unclearComma && separator == ';':
		return verdict{thousands: besideWhole && own&endsInZero != 0}
	case unclear == unclearComma:
		return verdict{thousands: separator == ',' || separator == typed || besideWhole}
	case separator == ';':
		return verdict{thousands: besideWhole}
	case separator == '\t' && besideWhole:
		return verdict{thousands: own&endsInZero != 0}
	}
	return verdict{sure: evidence == 0}
}

func (b *builder) noteMark(column, mark int, v verdict) {
	row := 0
	for !b.unclear[mark].has(row*len(b.Columns) + column) {
		row++
	}
	value := b.Row(row)[column]
	spelled := strings.Replace(strconv.FormatFloat(value, 'f', 3, 64), ".", ".,"[mark:mark+1], 1)
	taken, other := strconv.FormatFloat(value, 'f', -1, 64), strconv.FormatFloat(1000*value, 'f', 0, 64)
	how := "decimals"
	if v.thousands {
		taken, other, how = other, taken, "a thousands separator"
	}
	if v.sure {
		b.Notes.Add("%q (%s) is read as %s, with %s, as the other numbers suggest.", spelled, b.Place(row, column), taken, how)
		return
	}
	b.Notes.Add("%q (%s) is ambiguous, and is read as %s, with %s. If it means %s, save the file with commas between plain numbers such as 1234.5.",
		spelled, b.Place(row, column), taken, how, other)
}

func (b *builder) scaleThousands(column int, unclear bitset) {
	for i := column; i < len(b.Values); i += len(b.Columns) {
		if unclear.has(i) {
			b.Values[i] = math.Round(1000 * b.Values[i])
		}
	}
}
