package table

import (
	"math"
	"strconv"
	"strings"
)

// typed stands for the separator of a format that stores numbers as such. Its points are always decimal.
const typed = 0

// settleMarks decides for each column whether 1.234 and 1,234 have decimals or thousands. The column's other numbers
// tell, or else the table's. Failing that it goes by the separator, and says so.
func (b *builder) settleMarks(separator byte) {
	const clear = pointIsDecimal | commaIsDecimal
	var all style
	for i, s := range b.styles {
		if b.Columns[i].Kind == Numbers {
			all |= s
		}
	}
	noted := false
	for column, own := range b.styles {
		evidence := own & clear
		if evidence == 0 {
			evidence = all & clear
		}
		for mark, unclear := range []style{unclearPoint, unclearComma} {
			if own&unclear == 0 || unclear == unclearPoint && (separator == typed || separator == ',' && evidence != commaIsDecimal) {
				continue
			}
			thousands := (evidence == pointIsDecimal) == (unclear == unclearComma)
			if evidence == 0 || evidence == clear {
				thousands = guessThousands(unclear, own, separator)
			}
			sure := evidence != 0 && evidence != clear || unclear == unclearPoint && separator != ';' && evidence == 0
			if (thousands || !sure) && !noted && b.Columns[column].Kind == Numbers {
				noted = true
				b.noteMark(column, mark, thousands, sure)
			}
			if thousands {
				b.scaleThousands(column, b.unclear[mark])
			}
		}
	}
	if all&commaIsDecimal != 0 && !noted {
		b.Notes.Add("Commas in numbers are read as decimal marks: 1,5 is one and a half.")
	}
}

// guessThousands knows that no program writes both 7 and 1.200 for decimals: it would be 7.000, or 1.2.
func guessThousands(unclear, own style, separator byte) bool {
	mixed := own&wholeNumber != 0
	switch {
	case separator == ';':
		return mixed && own&endsInZero != 0
	case unclear == unclearPoint:
		return false
	}
	return separator == ',' || separator == typed || mixed
}

func (b *builder) noteMark(column, mark int, thousands, sure bool) {
	row := 0
	for !b.unclear[mark].has(row*len(b.Columns) + column) {
		row++
	}
	value := b.Row(row)[column]
	spelled := strings.Replace(strconv.FormatFloat(value, 'f', 3, 64), ".", ".,"[mark:mark+1], 1)
	taken, other := strconv.FormatFloat(value, 'f', -1, 64)+", with decimals", strconv.FormatFloat(1000*value, 'f', 0, 64)
	if thousands {
		taken, other = other+", with a thousands separator", strconv.FormatFloat(value, 'f', -1, 64)
	}
	if sure {
		b.Notes.Add("%q (%s) is read as %s, as the other numbers suggest.", spelled, b.Place(row, column), taken)
		return
	}
	b.Notes.Add("%q (%s) is ambiguous, and is read as %s. If it means %s, save the file with plain numbers such as 1234.5.",
		spelled, b.Place(row, column), taken, other)
}

func (b *builder) scaleThousands(column int, unclear bitset) {
	for i := column; i < len(b.Values); i += len(b.Columns) {
		if unclear.has(i) {
			b.Values[i] = math.Round(1000 * b.Values[i])
		}
	}
}
