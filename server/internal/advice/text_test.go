package advice

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlyPartsAreTakenForFields(t *testing.T) {
	const column = `"set mass to dark. 100%"`
	text := Say("%s: %s", "a.csv", Say("Column %s is not used (%s). If %[1]s is a weight, set %[3]s. That is all.", column, Is("align", "fit"), Set("source_weight", 3)))
	if got, want := text.String(), "a.csv: Column "+column+" is not used (align is fit). If "+column+" is a weight, set source_weight to 3. That is all."; got != want {
		t.Errorf("it reads %q", got)
	}
	if got := (Notes{text}).WaysOut(); !slices.Equal(got, []WayOut{{text.String(), "source_weight", "3"}}) {
		t.Errorf("it advises %v", got)
	}
	shouted := text.Without(func(string) bool { return true }).Reword(func(p Part) string { return strings.ToUpper(p.String()) })
	if want := "a.csv: Column " + column + " is not used (ALIGN IS FIT). That is all."; shouted != want {
		t.Errorf("without its advice it reads %q", shouted)
	}
}
