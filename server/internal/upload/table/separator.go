package table

import (
	"regexp"
	"slices"
	"strings"
)

var sepLine = regexp.MustCompile(`^(?i)"?sep=([[:punct:]\t ])"?[,;\t ]*\n`)

// separators is in order of preference: a tab or a semicolon is rarely anything else, but a comma or a space often is.
var separators = []byte{'\t', ';', '|', ',', spaces, oneColumn}

// newScanner returns a scanner for the separator that the text declares, or else for the one that makes its rows numbers.
func newScanner(text string) scanner {
	if match := sepLine.FindStringSubmatch(text[:min(len(text), 4096)]); match != nil {
		return scanner{rest: text[len(match[0]):], separator: match[1][0], line: 1}
	}
	sample := sampleLines(text)
	clean, split := make([]int, len(separators)), make([]int, len(separators))
	for i, separator := range separators {
		if separator == oneColumn || strings.IndexByte(sample, separator) >= 0 {
			clean[i], split[i] = vote(sample, separator)
		}
	}
	for _, votes := range [][]int{clean, split} {
		if i := slices.IndexFunc(votes, func(n int) bool { return 2*n > slices.Max(votes) }); i >= 0 {
			if separators[i] == ',' && isOneNamedColumn(sample) {
				break
			}
			return scanner{rest: text, separator: separators[i]}
		}
	}
	return scanner{rest: text, separator: oneColumn}
}

// sampleLines returns the start of each of the first lines.
func sampleLines(text string) string {
	var sample strings.Builder
	lines := 0
	for line := range strings.SplitSeq(text, "\n") {
		if trim(line) == "" || isComment(line) && !hashLabel.MatchString(line) {
			continue
		}
		sample.WriteString(line[:min(len(line), 1024)] + "\n")
		if lines++; lines == sampleRows || sample.Len() > 16<<10 {
			break
		}
	}
	return sample.String()
}

// vote counts the rows that a separator splits at all, and those that it splits into numbers and plain words.
func vote(sample string, separator byte) (clean, split int) {
	s := scanner{rest: sample, separator: separator}
	for r := new(record); s.next(r); {
		if separator != oneColumn {
			if len(r.cells) < 2 {
				continue
			}
			split++
		}
		if r.numbers() > 0 && !slices.ContainsFunc(r.cells, func(cell string) bool { return isMissplit(cell, separator) }) {
			clean++
		}
	}
	return clean, split
}

var gluedNumber = regexp.MustCompile(`[,;|][-+]?\d`)

// isMissplit reports whether a cell looks like the pieces of several, such as "5;2".
func isMissplit(cell string, separator byte) bool {
	if IsNumber(cell) {
		return separator == ',' && strings.Contains(cell, " ") && isSoup(cell) // "1,5 200,25" is two numbers, not three
	}
	return isSoup(cell) || separator == spaces && gluedNumber.MatchString(cell)
}

// isSoup reports whether a cell is nothing but digits, signs, brackets and separators. A date or a range is not.
func isSoup(cell string) bool {
	const allowed = "0123456789+-.eE,;|\t ()[]"
	return strings.Trim(cell, allowed) == "" && strings.ContainsAny(cell, "0123456789") && strings.ContainsAny(cell, ",;|\t ()[]")
}

// isOneNamedColumn reports whether a header such as "weight" stands alone above numbers, whose commas are then decimal.
func isOneNamedColumn(sample string) bool {
	header, rest, _ := strings.Cut(sample, "\n")
	if name := normalName(strings.Trim(header, `"`)); !slices.Contains(knownNames, name) || name == "" {
		return false
	}
	return !slices.ContainsFunc(strings.Fields(rest), func(line string) bool { return !IsNumber(line) })
}
