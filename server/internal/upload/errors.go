package upload

import (
	"cmp"
	"errors"
	"fmt"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"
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

// named turns a reader's error into the one that people see.
func named(err error, name, field string) error {
	refusal, ok := errors.AsType[*guard.Refusal](err)
	if !ok {
		return named(guard.Damaged("%s", prose.Clip(err.Error(), 120)), name, field)
	}
	name = prose.Clip(cmp.Or(name, field), 200)
	if refusal.Place != "" {
		name += ", " + refusal.Place
	}
	return &Error{Field: cmp.Or(refusal.Field, field), Message: name + ": " + refusal.Text, TooLarge: refusal.TooLarge}
}

func badSetting(field, format string, args ...any) error {
	return &Error{Field: field, Message: field + " " + fmt.Sprintf(format, args...)}
}
