package cloud

import (
	"encoding/binary"
	"slices"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/scalar"
	"earthmover/server/internal/upload/table"
)

func isPLY(text string) bool {
	l := lines{rest: text[:min(len(text), 256)]}
	return l.next() && len(l.words) == 1 && strings.EqualFold(l.words[0], "ply") &&
		(!l.next() || slices.Contains([]string{"format", "comment", "obj_info", "element"}, l.words[0]))
}

type plyElement struct {
	name       string
	count      int
	properties []plyProperty
	// axes has the positions of x, y and z among the properties of the vertices.
	axes []int
}

// plyProperty is one value, or a list if it has a length.
type plyProperty struct {
	name          string
	value, length plyType
}

type plyType struct {
	size int
	read scalar.Reader
}

var plyTypes = map[string]string{
	"char": "i1", "int8": "i1", "uchar": "u1", "uint8": "u1", "short": "i2", "int16": "i2", "ushort": "u2", "uint16": "u2",
	"int": "i4", "int32": "i4", "uint": "u4", "uint32": "u4", "int64": "i8", "uint64": "u8",
	"half": "f2", "float16": "f2", "float": "f4", "float32": "f4", "double": "f8", "float64": "f8",
}

// decodePLY takes the header from text, and the rest from data if that is not nil.
func decodePLY(text string, data []byte) (*table.Table, error) {
	l := &lines{rest: text}
	elements, isText, err := plyHeader(l)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(elements, func(e *plyElement) bool { return e.name == "vertex" })
	if at < 0 || !elements[at].findAxes() {
		return nil, guard.Refuse("this PLY file has no vertices with an x and a y. Export it again with its points.")
	}
	vertex := elements[at]
	if err := guard.CheckPoints(vertex.count); err != nil {
		return nil, err
	}
	if data != nil {
		if data = data[len(text)-len(l.rest):]; isText {
			l.rest = string(data)
		}
	}
	coordinates := room(vertex.count, len(vertex.axes), len(l.rest)+len(data))
	// The faces are walked too, because a file that was cut off among them is not the file that was meant.
	for _, element := range elements {
		if isText {
			coordinates, err = element.parse(l, coordinates)
		} else {
			coordinates, data, err = element.decode(data, coordinates)
		}
		if err != nil {
			return nil, err
		}
	}
	return vertices("PLY", "vertex", len(vertex.axes), coordinates)
}

func plyHeader(l *lines) (elements []*plyElement, isText bool, err error) {
	var order binary.ByteOrder = little
	for start := len(l.rest); l.next() && start-len(l.rest) < maxHeader; {
		switch words := l.words; {
		case words[0] == "end_header":
			return elements, isText, nil
		case words[0] == "format" && len(words) > 1:
			if isText = words[1] == "ascii"; words[1] == "binary_big_endian" {
				order = binary.BigEndian
			} else if !isText && words[1] != "binary_little_endian" {
				return nil, false, l.refuse("%s is no format of PLY. Export the file again.", prose.Quote(words[1]))
			}
		case words[0] == "element":
			count, err := l.count(2)
			if err != nil {
				return nil, false, err
			}
			elements = append(elements, &plyElement{name: words[1], count: count})
		case words[0] == "property" && len(elements) > 0:
			property, ok := parsePLYProperty(words[1:], order)
			if !ok {
				return nil, false, l.refuse("%s is no property of a known type. Export the file again.", prose.Quote(strings.Join(words, " ")))
			}
			last := elements[len(elements)-1]
			last.properties = append(last.properties, property)
		}
	}
	return nil, false, guard.CutOff("in its PLY header")
}

func parsePLYProperty(words []string, order binary.ByteOrder) (p plyProperty, ok bool) {
	typeOf := func(name string) (t plyType) {
		if code, known := plyTypes[name]; known {
			t.size = int(code[1] - '0')
			t.read = scalar.NewReader(code[0], t.size, order)
		}
		return t
	}
	switch {
	case len(words) >= 4 && words[0] == "list":
		p = plyProperty{name: words[3], value: typeOf(words[2]), length: typeOf(words[1])}
		return p, p.value.size > 0 && p.length.size > 0
	case len(words) >= 2:
		p = plyProperty{name: words[1], value: typeOf(words[0])}
	}
	return p, p.value.size > 0
}

func (e *plyElement) findAxes() bool {
	for _, axis := range axisNames {
		at := slices.IndexFunc(e.properties, func(p plyProperty) bool { return strings.EqualFold(p.name, axis) && p.length.size == 0 })
		if at < 0 {
			break
		}
		e.axes = append(e.axes, at)
	}
	return len(e.axes) >= 2
}

func (e *plyElement) cutOff(read int) error {
	if e.axes != nil {
		return cutOffAfter(read, e.count, "vertices")
	}
	return cutOffAfter(read, e.count, prose.Quote(e.name)+" records")
}

func (e *plyElement) parse(l *lines, coordinates []float64) (_ []float64, err error) {
	positions := make([]int, len(e.axes))
	for i := 0; i < e.count && len(e.properties) > 0; i++ {
		if e.axes == nil {
			if _, ok := l.skip(); !ok {
				return nil, e.cutOff(i)
			}
			continue
		}
		if !l.next() {
			return nil, e.cutOff(i)
		}
		at := 0
		for n, property := range e.properties {
			if at >= len(l.words) {
				return nil, l.refuse("the vertex lacks its %s. If this is the last line, the file is cut off. Export it again.", prose.Quote(property.name))
			}
			if axis := slices.Index(e.axes, n); axis >= 0 {
				positions[axis] = at
			} else if property.length.size > 0 {
				length, err := l.count(at)
				if err != nil {
					return nil, err
				}
				at += length
			}
			at++
		}
		if coordinates, err = l.appendNumbers(coordinates, positions...); err != nil {
			return nil, err
		}
	}
	return coordinates, nil
}

func (e *plyElement) decode(data []byte, coordinates []float64) (_ []float64, rest []byte, _ error) {
	var point [3]float64
	for i := 0; i < e.count && len(e.properties) > 0; i++ {
		for n, property := range e.properties {
			values := 1.0
			if property.length.size > 0 && len(data) >= property.length.size {
				values, data = property.length.read(data), data[property.length.size:]
			} else if property.length.size > 0 {
				return nil, nil, e.cutOff(i)
			}
			if !(values >= 0 && values*float64(property.value.size) <= float64(len(data))) {
				return nil, nil, e.cutOff(i)
			}
			if axis := slices.Index(e.axes, n); axis >= 0 {
				point[axis] = property.value.read(data)
			}
			data = data[int(values)*property.value.size:]
		}
		coordinates = append(coordinates, point[:len(e.axes)]...)
	}
	return coordinates, data, nil
}
