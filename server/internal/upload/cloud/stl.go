package cloud

import (
	"math"
	"strings"

	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/table"
)

const stlHeader, stlTriangle = 84, 50

// isBinarySTL goes by the length, because the header is free text that may even start with "solid".
func isBinarySTL(data []byte) bool {
	if len(data) < stlHeader+stlTriangle {
		return false
	}
	return int64(len(data)-stlHeader)/stlTriangle == int64(little.Uint32(data[80:]))
}

// corners gathers the distinct corners of triangles, in the order in which they first appear.
type corners struct {
	seen        map[[3]float64]struct{}
	coordinates []float64
}

func (c *corners) add(point [3]float64) {
	if _, ok := c.seen[point]; !ok {
		c.seen[point] = struct{}{}
		c.coordinates = append(c.coordinates, point[:]...)
	}
}

// DecodeSTL reads data as binary STL, which has no magic number.
func DecodeSTL(data []byte) (*table.Table, error) {
	if len(data) < stlHeader {
		return nil, guard.CutOff("in its STL header")
	}
	claimed, found := int(little.Uint32(data[80:])), (len(data)-stlHeader)/stlTriangle
	if found < claimed {
		return nil, cutOffAfter(found, claimed, "triangles")
	}
	c := corners{seen: make(map[[3]float64]struct{}, claimed/2)}
	for i := range claimed {
		triangle := data[stlHeader+i*stlTriangle:]
		for corner := 1; corner <= 3; corner++ { // the normal comes first
			var point [3]float64
			for axis := range point {
				point[axis] = float64(math.Float32frombits(little.Uint32(triangle[12*corner+4*axis:])))
			}
			c.add(point)
		}
	}
	return vertices("STL", "vertex", 3, c.coordinates)
}

func isTextSTL(text string) bool {
	first, rest, _ := strings.Cut(strings.ToLower(strings.TrimSpace(text[:min(len(text), 1024)])), "\n")
	rest = strings.TrimSpace(rest)
	return strings.HasPrefix(first, "solid") && (strings.HasPrefix(rest, "facet") || strings.HasPrefix(rest, "endsolid") || strings.Contains(rest, "outer loop"))
}

func parseSTL(text string) (_ *table.Table, err error) {
	l, c, ended := &lines{rest: text}, corners{seen: map[[3]float64]struct{}{}}, false
	point := make([]float64, 0, 3)
	for l.next() {
		switch keyword := strings.ToLower(l.words[0]); {
		case keyword == "vertex":
			if point, err = l.appendNumbers(point[:0], 1, 2, 3); err != nil {
				return nil, err
			}
			c.add([3]float64(point))
			ended = false
		case strings.HasPrefix(keyword, "endsolid") || keyword == "end":
			ended = true
		}
	}
	if !ended {
		return nil, guard.CutOff(`at line %d, before "endsolid"`, l.number)
	}
	if err := guard.CheckPoints(len(c.coordinates) / 3); err != nil {
		return nil, err
	}
	return vertices("STL", "vertex", 3, c.coordinates)
}
