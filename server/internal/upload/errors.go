package upload

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Error says why a file is refused. Every error of this package is one.
type Error struct {
	// Field is the form field at fault: "source", "target_columns", "cost_matrix" and so on.
	Field string
	// Message names the file, the place and the way out.
	Message string
	// TooLarge says that the file is over a limit, and may otherwise be sound.
	TooLarge bool
}

func (e *Error) Error() string { return e.Message }

// fault is a refusal that does not know its file's name yet.
type fault struct {
	place, text, field string
	tooLarge           bool
}

func (f *fault) Error() string { return f.text }

func refuse(format string, args ...any) error { return refuseAt("", format, args...) }

func refuseAt(place, format string, args ...any) error {
	return &fault{place: place, text: fmt.Sprintf(format, args...)}
}

// refuseField blames a setting that does not suit the file.
func refuseField(field, format string, args ...any) error {
	return &fault{field: field, text: fmt.Sprintf(format, args...)}
}

func tooLarge(format string, args ...any) error {
	return &fault{text: fmt.Sprintf(format, args...), tooLarge: true}
}

// named turns a parser's error into the one that people read.
func named(err error, name, field string) error {
	name = cmp.Or(name, field)
	f, ok := errors.AsType[*fault](err)
	if !ok {
		f = &fault{text: fmt.Sprintf("the file is damaged or cut off (%s). Save or export it again.", clip(err.Error(), 120))}
	}
	if f.place != "" {
		name += ", " + f.place
	}
	return &Error{Field: cmp.Or(f.field, field), Message: name + ": " + f.text, TooLarge: f.tooLarge}
}

// shielded calls a decoder of another project, and turns its panic into an error.
func shielded[T any](decode func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the decoder gave up: %v", cause)
		}
	}()
	return decode()
}

// quote shows a piece of a file in a message.
func quote(text string) string { return strconv.Quote(clip(text, 40)) }

func clip(text string, runes int) string {
	for offset := range text {
		if runes--; runes < 0 {
			text = text[:offset] + "…"
			break
		}
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// count writes a whole number with thousands separators.
func count(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// counted writes "1 point" or "1,200 points".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count(n) + " " + noun + "s"
}
