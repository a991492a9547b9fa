package upload

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func ramp(row, column int) string { return fmt.Sprint(float64(8*row+column) + 0.5) }

func TestEveryWayToSaveAGrid(t *testing.T) {
	plain, cells, sheet := rowsOf(8, 8, ",", ramp), make([]float64, 64), make([][]any, 8)
	for i := range cells {
		cells[i] = float64(i) + 0.5
		sheet[i/8] = append(sheet[i/8], cells[i])
	}
	numbered := rowsOf(8, 9, ",", func(row, column int) string {
		if column == 0 {
			return fmt.Sprint(row)
		}
		return ramp(row, column-1)
	})
	for name, data := range map[string]string{
		"plain":          plain,
		"spaced":         rowsOf(8, 8, "  ", ramp),
		"decimal commas": strings.ReplaceAll(rowsOf(8, 8, ";", ramp), ".", ","),
		"title":          "Density in 2024\n\n" + plain,
		"comment":        "# a grid of 8 x 8 cells, row by row\n" + plain,
		"trailing comma": strings.ReplaceAll(plain, "\n", ",\r\n"),
		"pandas":         ",0,1,2,3,4,5,6,7\n" + numbered,
		"pandas' header": "0,1,2,3,4,5,6,7\n" + plain,
		"pandas' index":  numbered,
		"NumPy":          npyOf("'<f8'", false, "8, 8", packed(little, cells)),
		"JSON":           "[[" + strings.ReplaceAll(strings.TrimSpace(plain), "\n", "],[") + "]]",
		"workbook":       workbook([][]any{{"Read me"}}, sheet),
	} {
		t.Run(name, func(t *testing.T) {
			r := read(t, data, Settings{})
			if r.Kind != KindGrid || r.Picture || r.Measure.Width != 8 || !slices.Equal(r.Measure.Weights, cells) {
				t.Errorf("got %s of %v, with notes %q", r.Kind, r.Measure.Weights, r.Notes)
			}
			expectNote(t, r.Notes, "set source_as to points")
		})
	}
}

func TestGridOrPoints(t *testing.T) {
	for _, c := range []struct {
		data, as, kind, note string
	}{
		{rowsOf(7, 7, ",", ramp), Auto, KindPoints, ""},
		{rowsOf(9, 8, ",", ramp), Auto, KindPoints, "set target_as to grid"},
		{"-" + rowsOf(8, 8, ",", ramp), Auto, KindPoints, "set target_as to grid"},
		{"a,b,c,d,e,f,g,h\n" + rowsOf(8, 8, ",", ramp), Auto, KindPoints, ""},
		{"a,b,c,d,e,f,g,h\n" + rowsOf(8, 8, ",", ramp), AsGrid, KindGrid, "names"},
		{rowsOf(8, 8, ",", ramp), AsPoints, KindPoints, ""},
		{rowsOf(2, 3, ",", ramp), AsGrid, KindGrid, ""},
	} {
		r := read(t, c.data, Settings{Side: "target", As: c.as})
		if r.Kind != c.kind {
			t.Errorf("%q as %s is read as %s", c.data, c.as, r.Kind)
		}
		expectNote(t, r.Notes, c.note)
	}
}

func TestGridGeometryAndResolution(t *testing.T) {
	r := read(t, "1,0,0,0\n0,0,0,0\n", Settings{As: AsGrid})
	expectClose(t, "the top left cell", r.Centroid, []float64{0.125, 0.625}, 0)
	r = read(t, "9,0,0\n0,4,0\n0,0,0\n", Settings{As: AsGrid, Resolution: 2})
	expectClose(t, "the shrunk grid", r.Measure.Weights, []float64{10, 1, 1, 1}, 1e-12)
	if r := read(t, rowsOf(200, 200, ",", ramp), Settings{}); r.Points != 40000 {
		t.Errorf("a numeric grid was shrunk to %d cells", r.Points)
	}
}

func TestFaultyGrids(t *testing.T) {
	for cell, part := range map[string]string{"oops": `"oops"`, "": "empty", "nan": "NaN", "inf": "infinite", "-1": "negative"} {
		_, err := Read("file", []byte(strings.Replace(rowsOf(8, 8, ",", ramp), "10.5", cell, 1)), Settings{As: AsGrid})
		expectRefusal(t, err, "line 2, column 3", part)
	}
}
