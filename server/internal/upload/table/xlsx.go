package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"

	"github.com/xuri/excelize/v2"
)

// A sheet is read as a stream, but the other parts become structures many times their size.
const maxWorkbook, maxWorkbookPart = guard.MaxUnpacked / 2, 32 << 20

// IsWorkbook reports whether data is an .xlsx file, whole or cut off.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) && !bytes.Contains(data, []byte("xl/workbook.bin")) &&
		(bytes.Contains(data, []byte("xl/workbook.xml")) || bytes.Contains(data, []byte("xl/worksheets/")))
}

// ParseWorkbook reads the first visible sheet that has numbers in it. Formulas give the values that were saved with them.
func ParseWorkbook(data []byte) (*Table, error) {
	text, chosen := "", ""
	count, err := visitSheets(data, func(name, content string, numbers bool) bool {
		if numbers || text == "" {
			text, chosen = content, name
		}
		return !numbers
	})
	if err != nil {
		return nil, err
	}
	t, err := parse(scanner{rest: text, separator: '\t'}, "row", typed)
	if err != nil {
		return nil, err
	}
	if t.Format, t.Sheets = "XLSX", count; count > 1 {
		t.Notes.Add("Of %d sheets, %s is read: it is the first with numbers. To use another, move it to the front.", count, prose.Quote(chosen))
	}
	return t, nil
}

// SplitWorkbook reads the cells of each visible sheet that has numbers in it. A workbook's only sheet has no name.
func SplitWorkbook(data []byte) (sheets []*Sheet, err error) {
	var fault error
	count, err := visitSheets(data, func(name, content string, numbers bool) bool {
		if numbers {
			sheet := NewSheet(name, "XLSX", "row")
			sheets, fault = append(sheets, sheet), sheet.fill(scanner{rest: content, separator: '\t'})
		}
		return fault == nil
	})
	if count == 1 && sheets != nil {
		sheets[0].Name = ""
	}
	return sheets, cmp.Or(err, fault)
}

// visitSheets hands the text of the first visible sheets to visit, until that returns false. It counts all the sheets.
func visitSheets(data []byte, visit func(name, text string, numbers bool) bool) (int, error) {
	if err := checkArchive(data); err != nil {
		return 0, err
	}
	return guard.Shield(func() (int, error) {
		book, err := excelize.OpenReader(bytes.NewReader(data),
			excelize.Options{RawCellValue: true, UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
		if err != nil {
			return 0, err
		}
		defer book.Close()
		sheets, size := book.GetSheetList(), 0
		for _, sheet := range sheets[:min(len(sheets), 16)] {
			if visible, _ := book.GetSheetVisible(sheet); !visible {
				continue
			}
			text, numbers, err := sheetText(book, sheet)
			if err != nil {
				return 0, err
			}
			if numbers {
				size += len(text)
			}
			if size > guard.MaxFileBytes {
				return 0, guard.TooLarge("its sheets hold more than %d MB of text, which is the limit. Remove those that are not needed.", guard.MaxFileBytes>>20)
			}
			if !visit(sheet, text, numbers) {
				break
			}
		}
		return len(sheets), nil
	})
}

func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return guard.CutOff("before the workbook's list of contents")
	}
	total := 0
	for _, part := range archive.File {
		size := int(min(part.UncompressedSize64, 1<<40))
		total += size
		if err := guard.CheckUnpacked(total, maxWorkbook); err != nil {
			return err
		}
		if !strings.HasPrefix(part.Name, "xl/worksheets/sheet") && !strings.HasPrefix(part.Name, "xl/media/") {
			if err := guard.CheckUnpacked(size, maxWorkbookPart); err != nil {
				return err
			}
		}
	}
	for _, part := range archive.File {
		if strings.HasSuffix(part.Name, ".xml") {
			if err := checkNesting(part); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkNesting counts open tags, for each of which an XML decoder keeps a record.
func checkNesting(part *zip.File) error {
	const deepest = 8 * guard.MaxNesting
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	reader, depth, previous := bufio.NewReader(content), 0, byte(0)
	for depth <= deepest {
		c, err := reader.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case previous == '<' && c == '/', previous == '/' && c == '>':
			depth = max(depth-1, 0)
		case previous == '<' && c != '?' && c != '!':
			depth++
		}
		previous = c
	}
	return guard.TooLarge("its XML is nested more than %d deep, which is the limit. Save the sheet as CSV.", deepest)
}

var quoteCell = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ")

func writeCell(out *strings.Builder, cell string) {
	if strings.ContainsAny(cell, "\"\t\n\r") {
		cell = `"` + quoteCell.Replace(cell) + `"`
	}
	out.WriteString(cell)
	out.WriteByte('\t')
}

// sheetText writes a sheet with tabs, a line for each row, so that it gets the same care as any other table.
func sheetText(book *excelize.File, sheet string) (text string, numbers bool, err error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return "", false, err
	}
	defer rows.Close()
	var out strings.Builder
	for rows.Next() {
		cells, err := rows.Columns()
		if err != nil {
			return "", false, err
		}
		for _, cell := range cells {
			numbers = numbers || IsNumber(cell)
			writeCell(&out, cell)
			if out.Len() > guard.MaxFileBytes {
				return "", false, guard.TooLarge("the sheet %s holds more than %d MB of text, which is the limit. Remove rows or columns.",
					prose.Quote(sheet), guard.MaxFileBytes>>20)
			}
		}
		out.WriteByte('\n')
	}
	return strings.TrimRight(out.String(), "\n"), numbers, rows.Error()
}
