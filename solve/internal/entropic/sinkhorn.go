package entropic

import (
	"context"

	"earthmover/solve/internal/kernel"
)

// Sinkhorn rescales the rows, then the columns, so that each in turn meets its marginal. With K = exp(-C / epsilon),
// the plan is diag(u) K diag(v), and a sweep is (Chen and Zhang, equations 24, 42 and 43):
//
//	u = a / K v      or      f[i] = -epsilon log sum b[j] exp((g[j] - C[i][j]) / epsilon)
//	v = b / K'u              g[j] = -epsilon log sum a[i] exp((f[i] - C[i][j]) / epsilon)
//
// The two are the same, with u = a exp(f / epsilon) and v = b exp(g / epsilon). The kernel does both lines in one pass.
type Sinkhorn struct {
	iterate
	kernel kernel.Kernel
	next   *sweep
}

// NewSinkhorn multiplies by a stored K (Chen and Zhang, 3.3).
func NewSinkhorn(spec Spec) *Sinkhorn {
	wanted := spec.kernel()
	wanted.Packed = true
	return newSinkhorn(spec, wanted)
}

// NewLogSinkhorn takes the same steps as soft minima of the costs, and stores no kernel (Chen and Zhang, 3.6).
func NewLogSinkhorn(spec Spec) *Sinkhorn {
	wanted := spec.kernel()
	wanted.Streamed = true
	return newSinkhorn(spec, wanted)
}

func newSinkhorn(spec Spec, wanted kernel.Spec) *Sinkhorn {
	start := newIterate(spec)
	return &Sinkhorn{iterate: start, kernel: kernel.New(wanted), next: newSweep(spec, start.g)}
}

// Advance implements [plan.Method]. A step is a sweep over the rows and the columns.
func (s *Sinkhorn) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for ; taken < steps && !done && s.next.run(ctx, s.Spec, s.kernel); taken++ {
		s.accept(s.next)                                  // u = a / Kv
		s.next.g, s.next.fitted = s.next.fitted, s.next.g // v = b / K'u
		done = s.converged()
	}
	return taken, done
}
