package cloud

import (
	"slices"
	"strings"

	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/table"
)

var objKeywords = strings.Fields("v vt vn vp f l p g o s mtllib usemtl")

// isOBJ has no magic number to go by: the first lines must all start with its keywords, and one must be a vertex.
func isOBJ(text string) bool {
	l, vertex := lines{rest: text}, false
	for i := range 64 {
		line, ok := l.skip()
		if !ok {
			break
		}
		words := strings.Fields(line[:min(len(line), 128)])
		if !slices.Contains(objKeywords, words[0]) || words[0] == "f" && !vertex {
			return vertex && i >= 8
		}
		vertex = vertex || words[0] == "v" && len(words) >= 4 || words[0] == "mtllib" || words[0] == "vn"
	}
	return vertex
}

func isOBJVertex(line string) bool {
	return len(line) > 1 && line[0] == 'v' && (line[1] == ' ' || line[1] == '\t')
}

func parseOBJ(text string) (_ *table.Table, err error) {
	count := 0
	for line := range strings.Lines(text) {
		if isOBJVertex(strings.TrimSpace(line)) {
			count++
		}
	}
	if err := guard.CheckPoints(count); err != nil {
		return nil, err
	}
	l, coordinates := &lines{rest: text}, room(count, 3, len(text))
	for line, ok := l.skip(); ok; line, ok = l.skip() {
		if isOBJVertex(line) {
			l.split(line)
			if coordinates, err = l.appendNumbers(coordinates, 1, 2, 3); err != nil {
				return nil, err
			}
		}
	}
	return vertices("OBJ", "vertex", 3, coordinates)
}
