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
