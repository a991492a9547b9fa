package upload

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const (
	triangleText = "1 2 3\n4 5 6\n-7 8 1.5\n"
	triangleRead = "1 2 3|4 5 6|-7 8 1.5"
	plyHeader    = "ply\nformat %s 1.0\ncomment a triangle\nelement vertex 3\nproperty %[2]s x\nproperty %[2]s y\nproperty %[2]s z\n" +
		"element face 1\nproperty list uchar int vertex_indices\nend_header\n"
	pcdHeader = "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 3\nHEIGHT 1\nPOINTS 3\nDATA %s\n"
	stlFacet  = "facet normal 0 0 1\n outer loop\n  vertex 1 2 3\n  vertex 4 5 6\n  vertex -7 8 1.5e0\n endloop\nendfacet\n"
)

var (
	triangle32     = []float32{1, 2, 3, 4, 5, 6, -7, 8, 1.5}
	triangle64     = []float64{1, 2, 3, 4, 5, 6, -7, 8, 1.5}
	triangleByAxis = []float32{1, 4, -7, 2, 5, 8, 3, 6, 1.5}
	stlTriangle    = packed(little, [3]float32{}, triangle32, uint16(0))
)

// sameTriangle are files whose last byte matters, so that they are faulty wherever they are cut off.
var sameTriangle = map[string]string{
	"PLY little-endian": fmt.Sprintf(plyHeader, "binary_little_endian", "float") + packed(little, triangle32, uint8(3), []int32{0, 1, 2}),
	"PLY big-endian":    fmt.Sprintf(plyHeader, "binary_big_endian", "double") + packed(big, triangle64, uint8(3), []int32{0, 1, 2}),
	"PLY with CRLF":     strings.ReplaceAll(fmt.Sprintf(plyHeader, "binary_little_endian", "float32"), "\n", "\r\n") + packed(little, triangle32, uint8(0)),
	"PLY of mixed types": "ply\nformat binary_little_endian 1.0\nelement camera 1\nproperty list uchar short view\nelement vertex 3\n" +
		"property float z\nproperty list uchar uchar tags\nproperty char x\nproperty ushort y\nend_header\n" +
		packed(little, uint8(1), int16(9), float32(3), []int8{0, 1}, uint16(2), float32(6), []int8{2, 9, 9, 4}, uint16(5), float32(1.5), []int8{0, -7}, uint16(8)),
	"PCD binary": fmt.Sprintf(pcdHeader, "binary") + packed(little, triangle32),
	"PCD with padding": "VERSION .7\nFIELDS _ x y z\nSIZE 1 8 8 8\nTYPE U F F F\nCOUNT 2 1 1 1\nWIDTH 1\nHEIGHT 3\nDATA binary\n" +
		packed(little, uint16(0), triangle64[:3], uint16(0), triangle64[3:6], uint16(0), triangle64[6:]),
	// A run of 4 bytes, a copy of the first 3, then the rest.
	"PCD compressed":  fmt.Sprintf(pcdHeader, "binary_compressed") + packed(little, uint32(37), uint32(36), uint8(3), triangleByAxis[0], []byte{1 << 5, 3, 28}) + packed(little, triangleByAxis)[7:],
	"STL binary":      fmt.Sprintf("%-80s", "solid, says the header") + packed(little, uint32(2)) + stlTriangle + stlTriangle,
	"NumPy":           npyOf("'<f8'", false, "3, 3", packed(little, triangle64)),
	"NumPy Fortran":   npyOf("'>f4'", true, "3L, 3L", packed(big, triangleByAxis)),
	"NumPy half":      npyOf("'<f2'", false, "1, 3, 3", packed(little, []uint16{0x3c00, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600, 0xc700, 0x4800, 0x3e00})),
	"NumPy subarrays": npyOf("[('position', '<f4', (3,))]", false, "3,", packed(little, triangle32)),
	"NumPy records": npyOf("[('z', '<f4'), ('', '|V1'), ('x', '|i1'), ('y', '>u2'), ('red', '|u1')]", false, "3,",
		packed(little, float32(3), []int8{0, 1, 0, 2, 9}, float32(6), []int8{0, 4, 0, 5, 9}, float32(1.5), []int8{0, -7, 0, 8, 9})),
	"JSON": "[[1, 2, 3], [4, 5, 6], [-7, 8, 1.5]]",
}

var sameTriangleAsText = map[string]string{
	"PLY":          fmt.Sprintf(plyHeader, "ascii", "float") + triangleText + "3 0 1 2\n",
	"PLY, UTF-16":  encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), fmt.Sprintf(plyHeader, "ascii", "float")+triangleText+"3 0 1 2\n"),
	"PLY, lists":   "ply\nformat ascii 1.0\nelement vertex 3\nproperty list uchar int l\nproperty float x\nproperty float y\nproperty float z\nend_header\n0 1 2 3\n2 9 9 4 5 6\n1 9 -7 8 1,5\n",
	"PCD":          fmt.Sprintf(pcdHeader, "ascii") + triangleText,
	"OBJ":          "# a triangle\nmtllib a.mtl\no it\nv 1 2 3\nvn 0 0 1\nvt 0 1\nv\t4 5 6 1.0\n  v -7 8 1.5 0.1 0.2 0.3 # colored\nf 1 2 3\n",
	"OFF":          "# a triangle\nOFF\n\n3 1 0\n" + triangleText + "3 0 1 2\n",
	"OFF, one row": "OFF3 1 0\r\n" + triangleText + "3 0 1 2\n",
	"COFF":         "COFF\n3 0 0\n" + strings.ReplaceAll(triangleText, "\n", " 255 0 0 255\n"),
	"nOFF":         "nOFF\n3\n3 0 0\n" + triangleText,
	"STL":          "solid it\n" + stlFacet + stlFacet + "endsolid it\n",
}

func TestEveryCloudFormatGivesTheSamePoints(t *testing.T) {
	for _, files := range []map[string]string{sameTriangle, sameTriangleAsText} {
		for name, data := range files {
			t.Run(name, func(t *testing.T) {
				if r := read(t, data, Settings{}); spell(r) != triangleRead {
					t.Errorf("got %s", spell(r))
				}
			})
		}
	}
}

func TestCutOffCloudsAreRefused(t *testing.T) {
	for name, data := range sameTriangle {
		for length := 12; length < len(data); length++ {
			if r, err := Read("file", []byte(data[:length]), Settings{}); err == nil {
				t.Errorf("%s: %d of %d bytes were read as %s", name, length, len(data), spell(r))
			}
		}
	}
	for _, name := range []string{"PLY", "PCD", "OFF", "STL"} {
		data := strings.TrimSpace(sameTriangleAsText[name])
		_, err := Read("file", []byte(data[:strings.LastIndexByte(data, '\n')]), Settings{})
		expectRefusal(t, err, "cut off")
	}
}

func TestFaultyClouds(t *testing.T) {
	for data, parts := range map[string][]string{
		"v 1 2 3\nv 4 five 6\n": {"line 2", `"five"`},
		"v 1 2 3\nv 4 5":        {"line 2", "cut off"},
		"OFF\n0 0 0\n":          {"no points"},
		fmt.Sprintf(pcdHeader, "ascii") + triangleText + "1 1 1\n":           {"line 14", "more points"},
		fmt.Sprintf(pcdHeader, "ascii") + strings.Repeat("nan nan nan\n", 3): {"every point"},
		fmt.Sprintf(plyHeader, "ascii", "quad"):                              {"line 5", "quad"},
		npyOf("'|O'", false, "3,", "..."):                                    {"astype"},
		npyOf("'<c16'", false, "1,", strings.Repeat(".", 16)):                {"astype"},
		npyOf("'|u1'", false, "2, 2, 3", strings.Repeat(".", 12)):            {"2 x 2 x 3", "Reshape"},
		npyOf("'<f8'", false, "0, 3", ""):                                    {"empty"},
	} {
		_, err := Read("file", []byte(data), Settings{})
		expectRefusal(t, err, parts...)
	}
}

func TestUnmeasuredPointsAreDroppedAndRowsKeepTheirNumbers(t *testing.T) {
	nan := float32(math.NaN())
	data := strings.ReplaceAll(fmt.Sprintf(pcdHeader, "binary"), " 3\n", " 4\n") + packed(little, []float32{nan, nan, nan, 1, 2, 3, 0, 0, nan, 3, 4, 5})
	r := read(t, data, Settings{})
	if spell(r) != "1 2 3:0|1 2 3|1 2 3:0|3 4 5" || r.Points != 2 || r.Used != 2 || r.TotalMass != 2 {
		t.Errorf("got %s, %+v", spell(r), r)
	}
	expectNote(t, r.Notes, "Dropped 2 points")
}

func TestColumnsOfAMeshCanBeChosen(t *testing.T) {
	if r := read(t, sameTriangleAsText["OBJ"], Settings{Columns: "x,z"}); spell(r) != "1 3|4 6|-7 1.5" {
		t.Errorf("got %s", spell(r))
	}
}

func TestNumPyRecordsWithLabelsAndWeights(t *testing.T) {
	data := npyOf("[('name', '<U3'), ('x', '<i8'), ('weight', '<f8')]", false, "1,", packed(little, []rune{'Å', 's', 0}, int64(-4), 2.5))
	if r := read(t, data, Settings{}); spell(r) != "Ås@-4:2.5" {
		t.Errorf("got %s", spell(r))
	}
}
