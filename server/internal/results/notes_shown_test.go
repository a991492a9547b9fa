package results

import (
	"testing"

	"earthmover/server/internal/store"
)

func TestTheFirstReleasesWarningBecomesADoubtWithoutRho(t *testing.T) {
	const differ = "The totals differ (3 in the source, 2 in the target), so both sides were normalized to mass 1."
	run := store.Description{
		Source: store.Reading{TotalMass: 3, Notes: []string{differ + " To keep the weights as they are, set rho and leave the method automatic."}},
		Target: store.Reading{TotalMass: 2},
	}
	if doubts := ShownDoubts(&run); len(doubts) != 1 || doubts[0].Field != "totals" || doubts[0].Value != "leave" {
		t.Errorf("the doubts are %v", doubts)
	}
	if got := ShownNotes(run.Source).Strings(); got[0] != differ {
		t.Errorf("the notes are %q", got)
	}
}
