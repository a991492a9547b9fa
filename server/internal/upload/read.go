package upload

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"image"
	"image/color"
	_ "image/jpeg" // registers the decoder
	_ "image/png"  // registers the decoder
	"strconv"

	"earthmover/solve"
)

// Matrix is a cost matrix as read from a file.
type Matrix struct {
	Name string
	// Costs has a row for each source. +Inf forbids a pair.
	Costs [][]float64
	// RowLabels and ColumnLabels are nil if the file names no rows or no columns.
	RowLabels, ColumnLabels []string
	Notes                   []string
}

// Read reads a picture, a grid, a table of points or a point cloud.
func Read(name string, data []byte, settings Settings) (*Reading, error) {
	settings, err := settings.checked()
	if err != nil {
		return nil, err
	}
	r, err := readPlain(data, settings)
	if err == nil {
		r.Name, r.Points = name, r.Measure.Len()
		err = r.summarize()
	}
	if err != nil {
		return nil, named(err, name, settings.Side)
	}
	return r, nil
}

func readPlain(data []byte, settings Settings) (*Reading, error) {
	if len(data) > MaxFileBytes {
		return nil, tooLarge("the file is over 64 MB. Save a smaller one.")
	}
	if settings.As == AsColors {
		return nil, refuseField(settings.field("as"), "colors are not read yet.")
	}
	if picture, err := shielded(func() (image.Image, error) { p, _, err := image.Decode(bytes.NewReader(data)); return p, err }); err == nil {
		w, h := picture.Bounds().Dx(), picture.Bounds().Dy()
		long := min(max(w, h), cmp.Or(settings.Resolution, DefaultResolution))
		columns, rows := max(1, w*long/max(w, h)), max(1, h*long/max(w, h))
		cells := make([]float64, columns*rows)
		for y := range h {
			for x := range w {
				cells[y*rows/h*columns+x*columns/w] += float64(color.Gray16Model.Convert(picture.At(x, y)).(color.Gray16).Y) / 65535
			}
		}
		r := &Reading{Kind: KindGrid, Picture: true, Weighted: true, Width: w, Height: h, Measure: solve.Grid(columns, rows, cells)}
		r.note("Shrunk to %s.", counted(len(cells), "cell"))
		return r, nil
	}
	header, rows, err := plainTable(data)
	if err != nil {
		return nil, err
	}
	r, weights := &Reading{Kind: KindPoints, Format: "table"}, make([]float64, len(rows))
	r.Weighted = len(header) > 1 && header[len(header)-1] == "weight"
	for i, row := range rows {
		if weights[i] = 1; r.Weighted {
			weights[i], rows[i] = row[len(row)-1], row[:len(row)-1]
		}
	}
	r.Measure = solve.Cloud(rows, weights)
	return r, nil
}

func plainTable(data []byte) (header []string, rows [][]float64, err error) {
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, nil, err
	}
	for i, record := range records {
		row := make([]float64, len(record))
		for j, cell := range record {
			if row[j], err = strconv.ParseFloat(cell, 64); err != nil && i > 0 {
				return nil, nil, refuseAt("line "+strconv.Itoa(i+1), "%s is not a number. Fill it in or remove the row.", quote(cell))
			}
		}
		if err != nil {
			header = record
		} else {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil, nil, refuse("there are no numbers in it. Add a row for each point.")
	}
	return header, rows, nil
}

// ReadWeights reads a list of weights for one side of a cost matrix.
func ReadWeights(name string, data []byte, settings Settings) (*Reading, error) {
	r, err := Read(name, data, settings)
	if err != nil {
		return nil, err
	}
	r.Kind, r.Weighted, r.Measure = KindWeights, true, solve.Measure{Weights: r.Measure.Coordinates}
	return r, r.summarize()
}

// ReadMatrix reads a cost matrix.
func ReadMatrix(name string, data []byte) (*Matrix, error) {
	_, rows, err := plainTable(data)
	if err != nil {
		return nil, named(err, name, "cost_matrix")
	}
	return &Matrix{Name: name, Costs: rows}, nil
}

// Sides returns the two readings of a run on this matrix. A side that is nil gets equal weights.
// Each side takes the matrix's labels, and is refused if its count does not match.
func (m *Matrix) Sides(source, target *Reading) (*Reading, *Reading, error) {
	sides := []*Reading{source, target}
	for i, size := range []int{len(m.Costs), len(m.Costs[0])} {
		if sides[i] == nil {
			weights := make([]float64, size)
			for j := range weights {
				weights[j] = 1
			}
			sides[i] = &Reading{Name: m.Name, Kind: KindWeights, Points: size, Measure: solve.Measure{Weights: weights}}
			if err := sides[i].summarize(); err != nil {
				return nil, nil, err
			}
		}
	}
	return sides[0], sides[1], nil
}
