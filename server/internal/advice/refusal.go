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

// RefusalBody is the JSON of a refusal. Value is what to send for Field, if the message advises that.
type RefusalBody struct {
	Message string   `json:"message"`
	Field   string   `json:"field,omitempty"`
	Value   string   `json:"value,omitempty"`
	Advice  []WayOut `json:"advice,omitempty"`
}

// NewRefusalBody words a refusal as [Text.Reword] does.
func NewRefusalBody(field string, text Text, name func(Part) string) RefusalBody {
	body := RefusalBody{Message: text.Reword(name), Field: field, Advice: Notes{text}.WaysOut()}
	for _, way := range body.Advice {
		if way.Field == field {
			body.Value = way.Value
		}
	}
	return body
}
