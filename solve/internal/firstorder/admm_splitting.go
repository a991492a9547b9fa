package firstorder

import (
	"cmp"
	"context"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/plan"
)

// testEvery is how often a method adds up its plan to decide what to do next.
const testEvery = 20

// ADMMSplitting is "Algorithm 1+2" of Hou, Jia and Li (4.3): ADMM until the marginals are roughly
// met, then splitting to meet them closely.
type ADMMSplitting struct {
	plan.Method // the one at work
	admm        *PrimalADMM
	parameters  Parameters
	switchError float64
	steps       int
}

// NewADMMSplitting changes over at a marginal error of switchError. The penalty is ADMM's, the step splitting's.
func NewADMMSplitting(problem geom.Problem, parameters Parameters, switchError float64) *ADMMSplitting {
	admm := NewPrimalADMM(problem, parameters)
	parameters.Penalty = 0
	return &ADMMSplitting{Method: admm, admm: admm, parameters: parameters, switchError: cmp.Or(switchError, 1e-3)}
}

// Advance implements [plan.Method].
func (s *ADMMSplitting) Advance(ctx context.Context, steps int) (taken int, done bool) {
	return repeat(ctx, steps, func() {
		if s.admm != nil && s.steps%testEvery == 0 && s.admm.planError() <= s.switchError {
			s.Method, s.admm = newSplitting(s.admm.dense, s.parameters, s.admm.plan, s.admm.multiplier, s.switchError), nil
		}
		s.Method.Advance(context.WithoutCancel(ctx), 1)
		s.steps++
	})
}
