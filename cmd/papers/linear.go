package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"earthmover/cmd/internal/harness"
)

func (e *experiments) houJiaLi() error {
	methods := []string{"multiscale", "network-simplex", "transport-simplex", "interior-point", "multiscale-capacity", "multiscale-admm",
		"admm-primal", "admm-dual", "alm", "splitting", "admm-splitting"}
	examples := []string{"random", "caffarelli", "ellipses"}
	cells := make([][]string, len(methods))
	for _, example := range examples {
		run, err := e.race(methods, "example="+example, "size=250")
		if err != nil {
			return err
		}
		for k, result := range run.Results {
			excess := fmt.Sprintf("%.0e", result.Cost/run.Results[0].Cost-1)
			if result.Status == "optimal" {
				excess = "optimal"
			}
			cells[k] = append(cells[k], fmt.Sprintf("%s, %d steps, %.3f s", excess, result.Iterations, result.Seconds))
		}
	}
	harness.Header("Hou, Jia and Li, Table 3 at size 250: the cost's excess over the optimum, with default settings.", append([]string{"method"}, examples...)...)
	for k, method := range methods {
		harness.Row("`%s`|%s", method, strings.Join(cells[k], " | "))
	}
	return nil
}

func (e *experiments) chenZhang() error {
	if e.Corpus == "" {
		fmt.Println("\nChen and Zhang's Table 5 needs the DOTmark files: give --corpus.")
		return nil
	}
	harness.Header("Chen and Zhang, Table 5: DOTmark 32 x 32. ADMM takes their 15,000 steps at most.",
		"class", "their optimum", "`multiscale`", "seconds", "`admm-primal`", "its lower bound", "seconds")
	for _, row := range []struct {
		class   string
		optimum float64
	}{
		{"WhiteNoise", 6.93e-4}, {"GRFrough", 1.44e-3}, {"GRFmoderate", 3.98e-3}, {"GRFsmooth", 2.09e-2}, {"LogGRF", 1.87e-2},
		{"LogitGRF", 1.65e-2}, {"CauchyDensity", 1.71e-2}, {"Shapes", 2.38e-2}, {"ClassicImages", 6.12e-3}, {"MicroscopyImages", 1.06e-2},
	} {
		folder := filepath.Join(e.Corpus, "dotmark", row.class)
		run, err := e.race([]string{"multiscale", "admm-primal"}, "max_iterations=15000",
			"source=@"+filepath.Join(folder, "data32_1001.csv"), "target=@"+filepath.Join(folder, "data32_1002.csv"))
		if err != nil {
			return err
		}
		exact, admm := run.Results[0], run.Results[1]
		harness.Row("%s|%.2e|%.4e|%.3f|%.4e|%.4e|%.1f", row.class, row.optimum, exact.Cost, exact.Seconds, admm.Cost, admm.LowerBound, admm.Seconds)
	}
	return nil
}
