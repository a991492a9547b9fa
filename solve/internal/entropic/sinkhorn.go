package entropic

import (
	"context"

	"earthmover/solve/internal/kernel"
)

// Sinkhorn rescales the rows, then the columns, so that each in turn meets its marginal.
type Sinkhorn struct {
	iterate
	kernel kernel.Kernel
	next   *sweep
}

// NewSinkhorn multiplies by the kernel: u = a / Kv, then v = b / K'u (Chen and Zhang, 3.3).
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
	return &Sinkhorn{start, kernel.New(wanted), newSweep(spec, start.g)}
}

// Advance implements [plan.Method]. A step is a sweep over the rows and the columns.
func (s *Sinkhorn) Advance(ctx context.Context, steps int) (taken int, done bool) {
	for ; taken < steps && !done && s.next.run(ctx, s.Spec, s.kernel); taken++ {
		s.accept(s.next)
		s.next.g, s.next.fitted = s.next.fitted, s.next.g
		done = s.converged()
	}
	return taken, done
}
