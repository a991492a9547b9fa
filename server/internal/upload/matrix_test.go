package upload

import (
	"fmt"
	"math"
	"testing"
)

// matrixCases maps a file to its costs, row labels and column labels.
var matrixCases = map[string]string{
	"3,1\n2,7\n":                           "[[3 1] [2 7]] [] []",
	"5":                                    "[[5]] [] []",
	"0,1\n1,0\n":                           "[[0 1] [1 0]] [] []",
	"0,1,2\n1,0,1\n2,1,0\n":                "[[0 1 2] [1 0 1] [2 1 0]] [] []",
	"inf,Inf\n-2.5,1e30\n∞,+Infinity\n":    "[[+Inf +Inf] [-2.5 1e+30] [+Inf +Inf]] [] []",
	"1,5;inf\n2;3\n":                       "[[1.5 +Inf] [2 3]] [] []",
	"[[1, Infinity], [\"inf\", -3]]":       "[[1 +Inf] [+Inf -3]] [] []",
	",A,B\nP,1,2\nQ,3,4\n":                 "[[1 2] [3 4]] [P Q] [A B]",
	"Costs\n\nfrom/to,A,B\nP,1,2\nQ,3,4\n": "[[1 2] [3 4]] [P Q] [A B]",
	"A B\nP 1 2\nQ 3 4\n":                  "[[1 2] [3 4]] [P Q] [A B]",
	"A,B\n1,2\n3,4\n":                      "[[1 2] [3 4]] [] [A B]",
	"P,1,2\nQ,3,4\n":                       "[[1 2] [3 4]] [P Q] []",
	",X,Y,Z\nX,0,1,2\nY,1,0,3\n":           "[[0 1 2] [1 0 3]] [X Y] [X Y Z]",
	",NO,ID,NA\nNO,0,1,2\nNA,1,0,3\n":      "[[0 1 2] [1 0 3]] [NO NA] [NO ID NA]",
	",0,1\n0,5,6\n1,7,8\n":                 "[[5 6] [7 8]] [] []",
	",1,2\n1,5,6\n2,7,8\n":                 "[[5 6] [7 8]] [1 2] [1 2]",
	",101,205\n101,0,6\n205,7,0\n":         "[[0 6] [7 0]] [101 205] [101 205]",
	",10,20\nP,1,2\nQ,3,4\n":               "[[1 2] [3 4]] [P Q] [10 20]",
	"plant,A,B,Total\nP,1,2,3\nQ,3,4,7\nTotal,4,6,10\n":                   "[[1 2] [3 4]] [P Q] [A B]",
	npyOf("'<f8'", true, "2, 2", packed(little, 1., 2., math.Inf(1), 4.)): "[[1 +Inf] [2 4]] [] []",
	workbook([][]any{{nil, "A", "B"}, {"P", 1.125, "inf"}}):               "[[1.125 +Inf]] [P] [A B]",
}

func readMatrix(t *testing.T, data string) *Matrix {
	t.Helper()
	m, err := ReadMatrix("file", []byte(data), MatrixSettings{})
	if err != nil {
		t.Fatalf("%q: %v", data, err)
	}
	return m
}

func TestMatrices(t *testing.T) {
	for data, want := range matrixCases {
		m := readMatrix(t, data)
		if got := fmt.Sprint(m.Costs, m.RowLabels, m.ColumnLabels); got != want {
			t.Errorf("%q gave %s, want %s", data, got, want)
		}
	}
}

func TestFaultyMatrices(t *testing.T) {
	for data, parts := range map[string][]string{
		"1,nan\n2,3\n":           {"row 1, column 2", "NaN"},
		"[[1, NaN], [2, 3]]":     {"row 1, column 2", "NaN"},
		",A,B\nP,1,2\nQ,nan,4\n": {"row 2, column 1", `line 3, column "A"`},
		"1,2\n3,-inf\n":          {"row 2, column 2", "minus infinity"},
		"1,2,3\n4,?,6\n":         {"row 2, column 2", `"?"`, "inf"},
		"1,y\n2,y\n":             {"row 1, column 2", `"y"`},
		"1,,2\n3,,4\n":           {"line 1, column 2", "empty"},
		"1,2,3\n4,5\n":           {"line 2", "missing"},
		"P1\n1 1\n1\n":           {"not a picture"},
	} {
		_, err := ReadMatrix("file", []byte(data), MatrixSettings{})
		if refusal := expectRefusal(t, err, parts...); refusal.Field != "cost_matrix" {
			t.Errorf("the field is %s", refusal.Field)
		}
	}
}

func readWeights(t *testing.T, data string) *Reading {
	t.Helper()
	r, err := ReadWeights("file", []byte(data), Settings{})
	if err != nil {
		t.Fatalf("%q: %v", data, err)
	}
	return r
}

var weightCases = map[string]string{
	"1\n0\n2.5\n":                     ":1|:0|:2.5",
	"1,0,2.5\n":                       ":1|:0|:2.5",
	"1,2\n":                           ":1|:2",
	"1;0;2,5":                         ":1|:0|:2.5",
	"[1, 0, 2.5]":                     ":1|:0|:2.5",
	"weight\n1\n0\n2,5\n":             ":1|:0|:2.5",
	"1\n0\n2,5\n":                     ":1|:0|:2.5",
	"0,25\n0,75\n":                    ":0.25|:0.75",
	"Gewicht\n1,5\n2,5\n":             ":1.5|:2.5",
	"tons\n1\n0\n2.5\n":               ":1|:0|:2.5",
	",0\n0,1\n1,0\n2,2.5\n":           ":1|:0|:2.5",
	"x,y,mass\n5,5,1\n5,5,0\n5,5,2.5": ":1|:0|:2.5",
	"P,1\nQ,2\n":                      "P@:1|Q@:2",
	"P,Q\n1,2\n":                      "P@:1|Q@:2",
	"plant,capacity\nP,1\nQ,2\n":      "P@:1|Q@:2",
	"P2 2 1 4 1 0":                    ":0.25|:0",
}

func TestWeights(t *testing.T) {
	for data, want := range weightCases {
		if r := readWeights(t, data); spell(r) != want || r.Kind != KindWeights || r.Dimensions != 0 {
			t.Errorf("%q gave %s %s, want %s", data, r.Kind, spell(r), want)
		}
	}
	for data, part := range map[string]string{"1\n-2\n": "line 2", "1,-2": "column 2", "1,two,3": `"two"`, "0\n0\n": "no mass", "5,1\n7,2\n": "source_weight"} {
		_, err := ReadWeights("file", []byte(data), Settings{})
		expectRefusal(t, err, part)
	}
}

func TestSides(t *testing.T) {
	const costs = ",A,B,C\nP,1,2,3\nQ,4,5,6\n"
	for _, c := range []struct{ matrix, weights, want, note string }{
		{costs, "", "P@|Q@ A@|B@|C@", "same weight"},
		{costs, "3\n4\n", "P@:3|Q@:4 A@|B@|C@", ""},
		{costs, "q,3\np,4\n", "P@:4|Q@:3 A@|B@|C@", "by name"},
		{costs, "S,3\nR,4\n", "P@:3|Q@:4 A@|B@|C@", "by position"},
		{"1\n2\n", "Q,3\nR,4\n", "Q@:3|R@:4 ", ""},
		{",A,B,Supply\nP,1,2,30\nQ,4,5,70\nDemand,60,40,\n", "", "P@:30|Q@:70 A@:60|B@:40", "not costs"},
		{workbook([][]any{{nil, "A", "Supply"}, {"P", 1, 30}, {"Q", 2, 5}, {"Demand", 35}}), "", "P@:30|Q@:5 A@:35", "not costs"},
		{",Demand 1,Demand 2\nSupply 1,1,2\nSupply 2,4,5\n", "", "Supply 1@|Supply 2@ Demand 1@|Demand 2@", ""},
	} {
		var given *Reading
		if c.weights != "" {
			given = readWeights(t, c.weights)
		}
		source, target, err := readMatrix(t, c.matrix).Sides(given, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := spell(source) + " " + spell(target); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
		expectNote(t, source.Notes, c.note)
	}
	_, _, err := readMatrix(t, costs).Sides(nil, readWeights(t, "1\n2\n"))
	if refusal := expectRefusal(t, err, "2 weights", "3 columns"); refusal.Field != "target" {
		t.Errorf("the field is %s", refusal.Field)
	}
}
