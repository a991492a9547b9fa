package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"earthmover/server/internal/upload/guard"
)

// Two separators are no single character.
const (
	spaces    = ' '  // any run of spaces and tabs
	oneColumn = '\n' // nothing
)

// record is a line that is not blank.
type record struct {
	line int
	// cells ends with the last one that is not empty, and padded counts the empty ones too.
	cells  []string
	padded int
	// comment is the whole line, if it starts like one. It has cells only if it may be a label such as "#12".
	comment    string
	afterBlank bool
}

// scanner splits text into records. It is more forgiving than encoding/csv, and makes no garbage.
// A copy of a scanner goes on from the same place.
type scanner struct {
	rest      string
	separator byte
	line      int
	// phrases says that the words before a row's first number are one label, as in "New York 40.7 -74".
	phrases bool
}

// next reads into r, whose cells it reuses, and reports false at the end.
func (s *scanner) next(r *record) bool {
	for r.afterBlank = false; s.rest != ""; r.afterBlank = true {
		s.line++
		r.line, r.cells, r.comment = s.line, r.cells[:0], ""
		line, rest, _ := strings.Cut(s.rest, "\n")
		if isComment(line) {
			if r.comment = line; !hashLabel.MatchString(line) {
				s.rest = rest
				return true
			}
		}
		if s.split(r, line, rest); s.phrases {
			r.joinLabel()
		}
		for r.padded = len(r.cells); len(r.cells) > 0 && r.cells[len(r.cells)-1] == ""; {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if len(r.cells) > 0 {
			return true
		}
	}
	return false
}

func (r *record) joinLabel() {
	if words := slices.IndexFunc(r.cells, func(cell string) bool { return IsNumber(cell) || isMissing(cell) }); words > 1 {
		r.cells = slices.Replace(r.cells, 0, words, strings.Join(r.cells[:words], " "))
	}
}

var (
	hashLabel        = regexp.MustCompile(`^#(\d|[[:xdigit:]]{6}\b)`)
	spreadsheetError = regexp.MustCompile(`^#(N/A|NV|[A-Z/0]{3,8}[!?])`)
)

func isComment(line string) bool {
	if line = strings.TrimLeft(line, " \t"); line == "" {
		return false
	}
	switch line[0] {
	case '#':
		return !spreadsheetError.MatchString(line)
	case '%':
		return true
	}
	return strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}

// split takes the cells of line, and of the lines after it if a quoted cell goes on there.
func (s *scanner) split(r *record, line, rest string) {
	// The line starts at s.rest[0], and the cell at s.rest[at].
	at, end := 0, len(line)
	for at <= end && len(r.cells) <= guard.MaxColumns {
		for at < end && s.isPadding(s.rest[at]) {
			at++
		}
		if s.separator == spaces && (at == end || s.rest[at] == '#' && len(r.cells) > 0 && !spreadsheetError.MatchString(s.rest[at:end])) {
			break
		}
		if at < end && s.rest[at] == '"' {
			if cell, length, ok := s.quoted(s.rest[at:]); ok {
				if at+length > end {
					s.line += strings.Count(cell, "\n")
					line, rest, _ = strings.Cut(s.rest[at+length:], "\n")
					end = at + length + len(line)
				}
				r.cells, at = append(r.cells, trim(cell)), at+length+1
				continue
			}
		}
		start := at
		for at < end && s.rest[at] != s.separator && (s.separator != spaces || s.rest[at] != '\t') {
			at++
		}
		r.cells, at = append(r.cells, trim(s.rest[start:at])), at+1
	}
	s.rest = rest
}

func (s *scanner) isPadding(c byte) bool { return c == ' ' || c == '\t' && s.separator != '\t' }

// quoted returns the cell that text starts with, and its length up to the separator.
// It reports false for a stray quote, which must not swallow the rows after it.
func (s *scanner) quoted(text string) (cell string, length int, ok bool) {
	for length = 1; ; length++ {
		next := strings.IndexByte(text[length:], '"')
		if next < 0 {
			return "", 0, false
		}
		if length += next + 1; length == len(text) || text[length] != '"' {
			break
		}
	}
	cell = strings.ReplaceAll(text[1:length-1], `""`, `"`)
	for s.separator != spaces && length < len(text) && s.isPadding(text[length]) {
		length++
	}
	return cell, length, length == len(text) || text[length] == s.separator || text[length] == '\n' || text[length] == '\t'
}

// trim removes the spaces and invisible characters around a cell.
func trim(cell string) string {
	if cell == "" || cell[0] > ' ' && cell[0] < utf8.RuneSelf && cell[len(cell)-1] > ' ' && cell[len(cell)-1] < utf8.RuneSelf {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return r <= ' ' || unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
}
