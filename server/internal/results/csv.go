package results

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A csvWriter streams a download cell by cell. Unlike encoding/csv it makes no string of each number,
// which counts at two million rows.
type csvWriter struct {
	out *bufio.Writer
	row []byte
}

func startCSV(out io.Writer, columns ...string) *csvWriter {
	w := &csvWriter{out: bufio.NewWriterSize(out, 64<<10)}
	for _, column := range columns {
		w.text(column)
	}
	_ = w.endRow() // the buffer keeps an error, and reports it again
	return w
}

func (w *csvWriter) integer(n int) { w.row = append(strconv.AppendInt(w.row, int64(n), 10), ',') }

// number writes every digit that it takes to read the same value back, and nothing for NaN.
func (w *csvWriter) number(x float64) {
	switch size := math.Abs(x); {
	case size == 0 || size >= 1e-5 && size < 1e15:
		w.row = strconv.AppendFloat(w.row, x, 'f', -1, 64)
	case !math.IsNaN(x):
		w.row = strconv.AppendFloat(w.row, x, 'e', -1, 64)
	}
	w.row = append(w.row, ',')
}

// text puts an apostrophe before what a spreadsheet would run as a formula.
func (w *csvWriter) text(s string) {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(s, unicode.IsSpace))
	if strings.ContainsRune("=+-@＝＋－＠", first) || strings.IndexAny(s, "\t\r") == 0 {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\t\"\r\n") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	w.row = append(append(w.row, s...), ',')
}

func (w *csvWriter) endRow() error {
	w.row[len(w.row)-1] = '\n'
	_, err := w.out.Write(w.row)
	w.row = w.row[:0]
	return err
}

func (w *csvWriter) finish() error { return w.out.Flush() }
