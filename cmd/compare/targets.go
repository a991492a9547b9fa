package main

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"earthmover/cmd/internal/harness"
	"earthmover/solve"
)

// target is one row of the comparison.
type target struct {
	work, beside, goal string
	inputs             func() ([]input, error)
	ours, peer         contender
	// agreement is the relative difference allowed between the two costs. With 0, the times are for each step.
	agreement float64
}

func (b *bench) targetList() []target {
	pictures := func(side, count int) func() ([]input, error) {
		return func() ([]input, error) { return b.pictures(side, count) }
	}
	clouds := func(count, dimensions int, cost solve.CostKind) func() ([]input, error) {
		return func() ([]input, error) { return b.cloudSet(count, 4096, dimensions, cost) }
	}
	sweeps := func(method string, count int) contender {
		return uploaded("limit", []string{"method=" + method, "epsilon=0.003", "tolerance=1e-100", fmt.Sprint("max_iterations=", count)})
	}
	exact, exactAlone, emd := uploaded("optimal", nil), alone(solve.Options{}), b.pot("emd", 0, 0, 0)
	blurred, sinkhorn := uploaded("converged", []string{"epsilon=1e-3"}), b.pot("sinkhorn", 1e-3, 1e-6, 100_000)
	return []target{
		{"exact, 64 x 64 pictures", "POT `emd`", "30", pictures(64, 8), exact, emd, 1e-8},
		{"exact, 128 x 128, the solver alone", "yardstick", "1", pictures(128, 8), exactAlone, b.reference, 1e-8},
		{"exact, 256 x 256, the solver alone", "yardstick", "1", pictures(256, 3), exactAlone, b.reference, 1e-8},
		{"exact, 256 x 256 pictures", "yardstick", "3", pictures(256, 8), exact, b.reference, 1e-8},
		{"exact, 512 x 512 pictures", "yardstick", "4, under 700 MB", pictures(512, 5), exact, b.reference, 1e-8},
		{"exact, 3-D clouds of 4,096", "POT `emd`", "25", clouds(3, 3, ""), exact, emd, 1e-8},
		{"exact, Euclidean cost, 2-D clouds of 4,096", "POT `emd`", "10", clouds(3, 2, solve.Euclidean), exact, emd, 1e-8},
		{"exact, random 2,048 x 2,048 matrix, the solver alone", "POT `emd`", "3", func() ([]input, error) { return b.matrices(2048, 2) }, exactAlone, emd, 1e-8},
		{"`sinkhorn`, 4,096 points, a sweep", "POT `sinkhorn`", "2.5", clouds(1, 2, ""), sweeps("sinkhorn", 1000), b.pot("sinkhorn", 0.003, 0, 1000), 0},
		{"`sinkhorn-log`, 4,096 points, a sweep", "POT `sinkhorn_log`", "10", clouds(1, 2, ""), sweeps("sinkhorn-log", 20), b.pot("sinkhorn_log", 0.003, 0, 20), 0},
		{"`auto`, epsilon 1e-3, clouds of 4,096", "POT `sinkhorn`", "10", clouds(3, 2, ""), blurred, sinkhorn, 1e-3},
		{"`auto`, epsilon 1e-3, 64 x 64 pictures", "POT `sinkhorn`", "100", pictures(64, 4), blurred, sinkhorn, 1e-3},
		{"`auto`, epsilon 1e-4, 512 x 512 pictures", "", "converges, under 1 GB", pictures(512, 3),
			uploaded("converged", []string{"epsilon=1e-4"}, "figures/arrows.png", "figures/heatmap.png", "figures/curves.png"), nil, 1},
	}
}

func (b *bench) targets() error {
	harness.Header("Times are geometric means over the inputs.", "work", "inputs", "ours", "beside", "theirs", "times faster (least to most)", "target", "server's peak")
	for _, row := range b.targetList() {
		if !b.only.MatchString(row.work) {
			continue
		}
		if err := b.Serve(func(server *harness.Server) error { return b.measure(server, row) }); err != nil {
			return fmt.Errorf("%s: %w", row.work, err)
		}
	}
	return nil
}

func (b *bench) measure(server *harness.Server, row target) error {
	inputs, err := row.inputs()
	if err != nil {
		return err
	}
	var ours, theirs, ratios []float64
	idle := server.PeakMegabytes()
	for _, in := range inputs {
		own, other, err := row.race(server, in)
		if err != nil {
			return err
		}
		if ours = append(ours, own); other > 0 {
			theirs, ratios = append(theirs, other), append(ratios, other/own)
		}
		if b.Verbose {
			harness.Row("|%s|%s||%s|%.1f||", in.name, duration(own), duration(other), other/own)
		}
	}
	peer, ratio, memory := "", "", ""
	if len(ratios) > 0 {
		peer, ratio = duration(stat.GeometricMean(theirs, nil)), fmt.Sprintf("**%.1f**", stat.GeometricMean(ratios, nil))
	}
	if len(ratios) > 1 {
		ratio += fmt.Sprintf(" (%.1f to %.1f)", floats.Min(ratios), floats.Max(ratios))
	}
	if peak := server.PeakMegabytes(); peak > idle+5 {
		memory = fmt.Sprintf("%.0f MB", peak)
	}
	harness.Row("%s|%d|%s|%s|%s|%s|%s|%s", row.work, len(inputs), duration(stat.GeometricMean(ours, nil)), row.beside, peer, ratio, row.goal, memory)
	return nil
}

// race returns both times on one input. The peer's is 0 if there is none.
func (row target) race(server *harness.Server, in input) (ours, theirs float64, err error) {
	own, err := typical(row.ours, server, in)
	if err != nil || row.peer == nil {
		return own.Seconds, 0, err
	}
	other, err := typical(row.peer, server, in)
	switch {
	case errors.Is(err, errNoYardstick):
		return own.Seconds, 0, nil
	case err != nil:
		return 0, 0, err
	case row.agreement == 0:
		return own.Seconds / float64(own.Steps), other.Seconds / float64(other.Steps), nil
	case !(math.Abs(own.Cost-other.Cost) <= row.agreement*other.Cost):
		return 0, 0, fmt.Errorf("on %s our cost is %v and theirs is %v", in.name, own.Cost, other.Cost)
	}
	return own.Seconds, other.Seconds, nil
}

func duration(seconds float64) string {
	if seconds < 0.9995 {
		return fmt.Sprintf("%.3g ms", 1000*seconds)
	}
	return fmt.Sprintf("%.3g s", seconds)
}
