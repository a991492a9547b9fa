package results

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"

	"github.com/xuri/excelize/v2"
)

const (
	// denseWorkbookRows is about where a dense plan is cut. Nobody acts on more of its shipments.
	denseWorkbookRows = 50_000
	mostTableauCells  = 250_000
	// mostSheetRows leaves room for a total and a remark.
	mostSheetRows = excelize.TotalRows - 4
)

// WriteWorkbook writes shipments.xlsx. It has no formulas, and a name is always a text.
func (l Ledger) WriteWorkbook(out io.Writer) error {
	file := excelize.NewFile()
	defer file.Close()
	book := &workbook{file: file}
	book.bold, book.err = file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	list := l.ShippingList(denseWorkbookRows)
	sources, targets := l.Leftovers()
	l.writeShipments(book, list)
	l.writeLeftovers(book, sources, targets)
	l.writeTableau(book, list, sources, targets)
	l.writeSummary(book)
	if book.endSheet(); book.err != nil {
		return book.err
	}
	return file.Write(out)
}

func (l Ledger) writeShipments(book *workbook, list ShippingList) {
	noun := "Cost"
	if l.run.Maximize {
		noun = "Gain"
	}
	book.startSheet("Shipments", 28, 28, 14, 16, 16)
	book.boldRow("From", "To", "Amount", noun+" per unit", noun)
	rows, covered := min(list.Len(), mostSheetRows), list.Covered
	for k := range rows {
		line := list.At(k)
		book.row(l.Name(intake.Source, line.Source), l.Name(intake.Target, line.Target), line.Amount, line.Rate, float64(store.Number(line.Total).Tidy()))
	}
	book.boldRow("Total", nil, float64(l.summary.Moved), nil, float64(l.summary.Total))
	if rows < list.Len() || covered < 1-1e-9 {
		book.row(fmt.Sprintf("The total is that of the whole plan, of which this sheet lists %s. plan.csv has more.", prose.Counted(rows, "shipment")))
	}
}

func (l Ledger) writeLeftovers(book *workbook, sources, targets []Leftover) {
	header, savings := []any{"Side", "Name", "Weight", "Shipped", "Left"}, l.Savings()
	if savings != nil && l.run.Maximize {
		header = append(header, "One more unit gains")
	} else if savings != nil {
		header = append(header, "One more unit saves")
	}
	book.startSheet("Leftovers", 10, 28, 14, 14, 14, 22)
	book.boldRow(header...)
	for k, leftovers := range [][]Leftover{sources, targets} {
		side := []string{intake.Source, intake.Target}[k]
		for _, point := range leftovers {
			if book.rows > mostSheetRows {
				book.row("The sheet is full. leftovers.csv has every point.")
				return
			}
			if point.Weight == 0 && l.run.Source.Kind == "grid" { // a picture's background
				continue
			}
			cells := []any{side, l.Name(side, point.Index), point.Weight, point.Shipped, point.Left}
			if side == intake.Source && savings != nil {
				cells = append(cells, savings[point.Index])
			}
			book.row(cells...)
		}
	}
}

// writeTableau lays the plan out as the user's table is, with what is shipped and left along its edges.
func (l Ledger) writeTableau(book *workbook, list ShippingList, sources, targets []Leftover) {
	if len(targets)+3 > excelize.MaxColumns || len(sources) > mostTableauCells/len(targets) {
		book.startSheet("Tableau", 100)
		book.row(fmt.Sprintf("With %s rows and %s columns, the plan is too large to read as a tableau. The sheet Shipments lists it.",
			prose.Count(len(sources)), prose.Count(len(targets))))
		return
	}
	if list.Covered < 1 {
		list = l.ShippingList(mostTableauCells)
	}
	book.startSheet("Tableau", 28)
	header, shipped, left := []any{nil}, []any{book.strong("Shipped")}, []any{book.strong("Left")}
	for _, target := range targets {
		header, shipped, left = append(header, l.Name(intake.Target, target.Index)), append(shipped, target.Shipped), append(left, target.Left)
	}
	book.boldRow(append(header, "Shipped", "Left")...)
	next := 0
	for _, source := range sources {
		cells := make([]any, 1+len(targets), 3+len(targets))
		cells[0] = book.strong(l.Name(intake.Source, source.Index))
		for ; next < list.Len() && list.shipments[next].Source == source.Index; next++ {
			line := list.At(next)
			cells[1+line.Target] = line.Amount
		}
		book.row(append(cells, source.Shipped, source.Left)...)
	}
	book.row(append(shipped, float64(l.summary.Moved))...)
	book.row(left...)
}

// writeSummary keeps the doubts with the numbers, wherever the file is sent.
func (l Ledger) writeSummary(book *workbook) {
	outcome := Outcome{Run: l.run, Result: &l.summary}
	book.startSheet("Answer", 12, 140)
	book.row(book.strong("Title"), l.run.Title)
	book.row(book.strong("Answer"), strings.ReplaceAll(outcome.Sentence().String(), "\u00a0", " "))
	book.row(book.strong("Status"), outcome.Badge().Text)
	for _, doubt := range l.run.Doubts {
		book.row(book.strong("Doubt"), doubt.Text.Reword(intake.Labeled))
	}
}

// A workbook streams its sheets one after another, and keeps its first error.
type workbook struct {
	file  *excelize.File
	sheet *excelize.StreamWriter
	rows  int
	bold  int
	err   error
}

// startSheet takes the widths of the first columns. The first row stays in view.
func (b *workbook) startSheet(name string, widths ...float64) {
	switch b.endSheet(); {
	case b.err != nil:
	case b.sheet == nil:
		b.err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	default:
		_, b.err = b.file.NewSheet(name)
	}
	// A new sheet claims one cell, and some readers stop there.
	b.rows, b.err = 0, cmp.Or(b.err, b.file.SetSheetDimension(name, ""))
	if b.err == nil {
		b.sheet, b.err = b.file.NewStreamWriter(name)
	}
	if b.err != nil {
		return
	}
	for k, width := range widths {
		b.err = cmp.Or(b.err, b.sheet.SetColWidth(k+1, k+1, width))
	}
	b.err = cmp.Or(b.err, b.sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}

func (b *workbook) endSheet() {
	if b.err == nil && b.sheet != nil {
		b.err = b.sheet.Flush()
	}
}

func (b *workbook) row(cells ...any) {
	if b.rows++; b.err == nil {
		b.err = b.sheet.SetRow(fmt.Sprint("A", b.rows), cells)
	}
}

func (b *workbook) boldRow(cells ...any) {
	for k, cell := range cells {
		cells[k] = b.strong(cell)
	}
	b.row(cells...)
}

func (b *workbook) strong(value any) excelize.Cell {
	return excelize.Cell{StyleID: b.bold, Value: value}
}
