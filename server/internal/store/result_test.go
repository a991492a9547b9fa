package store

import (
	"encoding/json"
	"testing"

	"earthmover/solve"
)

func TestResultsOfTheFirstReleaseClaimNoMoreThanTheyProve(t *testing.T) {
	for stored, want := range map[string]solve.Status{
		`{"status": "optimal", "cost": 0.34, "lower_bound": 0.00684}`:                      solve.Converged,
		`{"status": "optimal", "cost": 0.34, "lower_bound": 0.33999999999}`:                solve.Optimal,
		`{"status": "optimal", "cost": 1e-17, "lower_bound": 0}`:                           solve.Optimal,
		`{"status": "optimal", "cost": 0, "lower_bound": -0.001, "objective_bound": null}`: solve.Optimal,
	} {
		var result Result
		if err := json.Unmarshal([]byte(stored), &result); err != nil || result.Status != want || result.ObjectiveBound.Known() {
			t.Errorf("%s reads as %+v, %v", stored, result, err)
		}
	}
}
