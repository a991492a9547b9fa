package pages

import (
	"cmp"
	"encoding/json"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/intake"
)

// actions says what a way out does, by "field=value" or by field. Any other names its control.
var actions = map[string]string{
	"totals=leave":           "Solve without scaling",
	"totals=scale":           "Scale the totals to match",
	"maximize=true":          "Find the largest gain",
	"move":                   "Ship as much as can be shipped",
	"cost_matrix_as=tableau": "Read them as supplies and demands",
}

// Actions gives the front page's script the same words.
func (homePage) Actions() (string, error) {
	text, err := json.Marshal(actions)
	return string(text), err
}

// A wayOut is a button that sends a value for a field. Without a value it leads to the field.
type wayOut struct{ Field, Value, Action string }

func newWayOut(field intake.Field, value string) wayOut {
	if value == "" {
		return wayOut{Field: field.Name, Action: "Change " + field.Say(advice.Use(field.Name))}
	}
	action := cmp.Or(actions[field.Name+"="+value], actions[field.Name], "Set "+field.Say(advice.Set(field.Name, value)))
	return wayOut{Field: field.Name, Value: value, Action: action}
}
