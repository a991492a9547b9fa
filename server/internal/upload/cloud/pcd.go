package cloud

import (
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/scalar"
	"earthmover/server/internal/upload/table"
)

func isPCD(text string) bool {
	head := text[:min(len(text), 4096)]
	l := lines{rest: head}
	return strings.HasPrefix(head, "# .PCD") || l.next() && len(l.words) > 1 &&
		(l.words[0] == "FIELDS" || l.words[0] == "COLUMNS" || l.words[0] == "VERSION" && strings.Contains(head, "\nFIELDS"))
}

type pcdFile struct {
	points   int
	encoding string
	// A point takes size bytes, or so many words of text.
	size, words int
	axes        []pcdAxis
}

type pcdAxis struct {
	offset, size, word int
	read               scalar.Reader
}

// decodePCD takes the header from text, and the rest from data if that is not nil.
func decodePCD(text string, data []byte) (*table.Table, error) {
	l := &lines{rest: text}
	f, err := pcdHeader(l)
	if err != nil {
		return nil, err
	}
	if data != nil {
		data = data[len(text)-len(l.rest):]
	}
	var coordinates []float64
	switch f.encoding {
	case "ascii":
		coordinates, err = f.parse(l)
	case "binary":
		coordinates, err = f.decode(data, false)
	case "binary_compressed":
		if data, err = f.unpack(data); err == nil {
			coordinates, err = f.decode(data, true)
		}
	default:
		err = l.refuse("%s is no encoding of PCD. Export the file again.", prose.Quote(f.encoding))
	}
	if err != nil {
		return nil, err
	}
	return vertices("PCD", "point", len(f.axes), coordinates)
}

func pcdHeader(l *lines) (*pcdFile, error) {
	header, counts := map[string][]string{}, map[string]int{"HEIGHT": 1}
	for start := len(l.rest); header["DATA"] == nil; {
		if !l.next() || start-len(l.rest) > maxHeader || len(l.words) < 2 && l.rest == "" {
			return nil, guard.CutOff("in its PCD header")
		}
		key := strings.Replace(l.words[0], "COLUMNS", "FIELDS", 1)
		header[key] = append([]string(nil), l.words[1:]...)
		if key == "POINTS" || key == "WIDTH" || key == "HEIGHT" {
			count, err := l.count(1)
			if err != nil {
				return nil, err
			}
			counts[key] = count
		}
	}
	f := &pcdFile{points: counts["POINTS"], encoding: header["DATA"][0]}
	if header["POINTS"] == nil {
		f.points = min(counts["WIDTH"], 1<<31) * min(counts["HEIGHT"], 1<<31)
	}
	if err := guard.CheckPoints(f.points); err != nil {
		return nil, err
	}
	return f, f.findAxes(header)
}

func (f *pcdFile) findAxes(header map[string][]string) error {
	setting := func(key string, field int, fallback string) string {
		if field < len(header[key]) {
			return header[key][field]
		}
		return fallback
	}
	var axes [3]pcdAxis
	for i, name := range header["FIELDS"] {
		size, _ := strconv.Atoi(setting("SIZE", i, "4"))
		count, _ := strconv.Atoi(setting("COUNT", i, "1"))
		if size < 1 || size > 8 || count < 1 || count > mostWords {
			return guard.Damaged("its header gives the field %s no usable size", prose.Quote(name))
		}
		if axis := slices.Index(axisNames, strings.ToLower(name)); axis >= 0 {
			axes[axis] = pcdAxis{f.size, size, f.words, scalar.NewReader(setting("TYPE", i, "F")[0]|0x20, size, little)}
			if axes[axis].read == nil {
				return guard.Damaged("its header gives the field %s no known type", prose.Quote(name))
			}
		}
		f.size, f.words = f.size+size*count, f.words+count
	}
	if f.axes = axes[:]; axes[2].read == nil {
		f.axes = axes[:2]
	}
	if axes[0].read == nil || axes[1].read == nil {
		return guard.Refuse("this PCD file has no fields x and y. Export it again with its points.")
	}
	return nil
}

func (f *pcdFile) parse(l *lines) (coordinates []float64, err error) {
	coordinates = room(f.points, len(f.axes), len(l.rest))
	var positions []int
	for _, axis := range f.axes {
		positions = append(positions, axis.word)
	}
	for i := range f.points {
		if !l.next() {
			return nil, cutOffAfter(i, f.points, "points")
		}
		if coordinates, err = l.appendNumbers(coordinates, positions...); err != nil {
			return nil, err
		}
	}
	if l.next() {
		return nil, l.refuse("there are more points than the %s that the header gives. Correct POINTS or export the file again.", prose.Count(f.points))
	}
	return coordinates, nil
}

// decode reads point after point, or with byField all the values of one field before the next.
func (f *pcdFile) decode(data []byte, byField bool) ([]float64, error) {
	if len(data) < f.points*f.size {
		return nil, cutOffAfter(len(data)/f.size, f.points, "points")
	}
	coordinates := make([]float64, f.points*len(f.axes))
	for n, axis := range f.axes {
		start, step := axis.offset, f.size
		if byField {
			start, step = axis.offset*f.points, axis.size
		}
		for i := range f.points {
			coordinates[i*len(f.axes)+n] = axis.read(data[start+i*step:])
		}
	}
	return coordinates, nil
}

func (f *pcdFile) unpack(data []byte) ([]byte, error) {
	if len(data) < 8 || int64(little.Uint32(data)) > int64(len(data)-8) {
		return nil, guard.CutOff("in the middle of its compressed points")
	}
	packed, size := data[8:][:little.Uint32(data)], int(little.Uint32(data[4:]))
	if err := guard.CheckUnpacked(size, guard.MaxUnpacked); err != nil {
		return nil, err
	}
	if size == f.points*f.size {
		if unpacked, ok := unpackLZF(packed, size); ok {
			return unpacked, nil
		}
	}
	return nil, guard.Damaged("its compressed data does not unpack to %s", prose.Counted(f.points, "point"))
}

// unpackLZF undoes LibLZF's compression: runs of literal bytes, and copies of earlier output.
func unpackLZF(in []byte, size int) ([]byte, bool) {
	const densest = 88 // three bytes copy at most 264
	if size > densest*len(in) {
		return nil, false
	}
	out := make([]byte, 0, size)
	for len(in) >= 2 && len(out) < size {
		control := int(in[0])
		if in = in[1:]; control < 32 {
			if control >= len(in) {
				return nil, false
			}
			out, in = append(out, in[:control+1]...), in[control+1:]
			continue
		}
		length := control>>5 + 2
		if control>>5 == 7 {
			length, in = length+int(in[0]), in[1:]
		}
		if len(in) == 0 {
			return nil, false
		}
		from := len(out) - (control&31<<8 | int(in[0])) - 1
		if in = in[1:]; from < 0 {
			return nil, false
		}
		for i := range length {
			out = append(out, out[from+i])
		}
	}
	return out, len(out) == size && len(in) == 0
}
