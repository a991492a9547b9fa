package advice

// A Doubt says that the answer may be to another question than the one that was meant.
// Field and Value, where there is a way out, are what to send to take it. Its JSON is a stored form.
type Doubt struct {
	Text  Text   `json:"text"`
	Field string `json:"field,omitempty"`
	Value string `json:"value,omitempty"`
}

// NewDoubt words a doubt as [Say] does. Its way out is the first that the words advise.
func NewDoubt(format string, args ...any) Doubt {
	doubt := Doubt{Text: Say(format, args...)}
	if ways := (Notes{doubt.Text}).WaysOut(); ways != nil {
		doubt.Field, doubt.Value = ways[0].Field, ways[0].Value
	}
	return doubt
}

// DoubtBody is a doubt as the API gives it.
type DoubtBody struct {
	Text  string `json:"text"`
	Field string `json:"field,omitempty"`
	Value string `json:"value,omitempty"`
}

// NewDoubtBodies words doubts as [Text.Reword] does. It never returns nil.
func NewDoubtBodies(doubts []Doubt, name func(Part) string) []DoubtBody {
	bodies := make([]DoubtBody, len(doubts))
	for k, doubt := range doubts {
		bodies[k] = DoubtBody{Text: doubt.Text.Reword(name), Field: doubt.Field, Value: doubt.Value}
	}
	return bodies
}

// Concern returns the words of the doubt without its way out, for where that is a button or out of reach.
func (d Doubt) Concern() Text {
	if concern := d.Text.Without(func(field string) bool { return field == d.Field }); len(concern) > 0 {
		return concern
	}
	return d.Text
}
