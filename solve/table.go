package solve

import (
	"math"

	"earthmover/solve/internal/entropic"
	"earthmover/solve/internal/plan"
	"earthmover/solve/internal/simplex"
)

var (
	exactOptions       = []string{"max_iterations", "time_limit"}
	approximateOptions = []string{"tolerance", "max_iterations", "time_limit"}
	entropicOptions    = []string{"epsilon", "tolerance", "max_iterations", "time_limit"}
	unbalancedOptions  = []string{"epsilon", "rho", "tolerance", "max_iterations", "time_limit"}
)

const (
	unlimited = math.MaxInt
	// mostTiled is the number of pairs at which one sweep over them takes several seconds.
	mostTiled = 100_000 * 100_000
)

func (s settings) entropic() entropic.Spec {
	return entropic.Spec{Problem: s.Problem, Epsilon: s.epsilon, Tolerance: s.tolerance}
}

// methodTable feeds the form, the API and the tests. A new method is one file and one row here.
var methodTable = []methodRow{
	{
		Method: Method{Name: "multiscale", Title: "Multiscale simplex", Family: familyExact, Options: exactOptions,
			Summary: "Solves exactly from coarse to fine, keeping only a few promising pairs for each point and proving that no other pair helps."},
		start:      func(s settings) plan.Method { return simplex.NewMultiscale(s.Problem) },
		iterations: unlimited, honorsForbidden: true,
	},
	{
		Method: Method{Name: "network-simplex", Title: "Network simplex", Family: familyExact, Options: exactOptions,
			Summary: "Solves exactly by moving mass around one cycle at a time, taking the best improving pair from the next block of all pairs."},
		start:      func(s settings) plan.Method { return simplex.NewNetworkSimplex(s.Problem) },
		iterations: unlimited, mostPairs: 20_000 * 20_000, keepsOrder: true, honorsForbidden: true,
	},
	{
		Method: Method{Name: "transport-simplex", Title: "Transportation simplex", Family: familyExact, Options: exactOptions,
			Summary: "The textbook method: starts from the northwest corner, and always brings in the pair with the most negative reduced cost."},
		start:      func(s settings) plan.Method { return simplex.NewTransportSimplex(s.Problem) },
		iterations: unlimited, mostPairs: 4096 * 4096, keepsOrder: true, honorsForbidden: true,
	},
	{
		Method: Method{Name: "sinkhorn", Title: "Sinkhorn", Family: familyEntropic, Options: entropicOptions,
			Summary: "Blurs the plan by epsilon, then rescales its rows and columns in turn until both meet their marginals."},
		start:      func(s settings) plan.Method { return entropic.NewSinkhorn(s.entropic()) },
		iterations: 100_000, tolerance: 1e-6, mostPairs: mostTiled, factors: true, storesKernel: true,
	},
	{
		Method: Method{Name: "sinkhorn-log", Title: "Log-domain Sinkhorn", Family: familyEntropic, Options: entropicOptions,
			Summary: "Takes Sinkhorn's steps as soft minima of the costs, so that nothing underflows and no matrix is stored."},
		start:      func(s settings) plan.Method { return entropic.NewLogSinkhorn(s.entropic()) },
		iterations: 100_000, tolerance: 1e-6, mostPairs: mostTiled, factors: true,
	},
}
