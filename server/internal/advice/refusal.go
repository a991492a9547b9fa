package advice

// A Refusal says what is wrong with the input, and the way out.
type Refusal struct {
	// Field is the field at fault, if there is one: "source", "target_columns", "epsilon" and so on.
	Field string
	Text  Text
	// TooLarge says that the input is over a limit, and may otherwise be sound.
	TooLarge bool
}

func (r *Refusal) Error() string { return r.Text.String() }

// Refuse blames a field, in the words that [Say] returns.
func Refuse(field, format string, args ...any) error {
	return &Refusal{Field: field, Text: Say(format, args...)}
}

// TooLarge is [Refuse] for what is over a limit.
func TooLarge(field, format string, args ...any) error {
	return &Refusal{Field: field, Text: Say(format, args...), TooLarge: true}
}
