package entropic

import (
	"context"

	"earthmover/solve/internal/geom"
)

// Sinkhorn rescales the rows, then the columns, so that each in turn meets its marginal.
type Sinkhorn struct {
	iterate
	kernel geom.Kernel
	next   *sweep
}

// NewSinkhorn multiplies by the kernel: u = a / Kv, then v = b / K'u (Chen and Zhang, 3.3).
func NewSinkhorn(spec Spec) *Sinkhorn {
	kernel := spec.kernel()
	kernel.Packed = true
	return newSinkhorn(spec, kernel)
}

// NewLogSinkhorn takes the same steps as soft minima of the costs, and stores no kernel (Chen and Zhang, 3.6).
func NewLogSinkhorn(spec Spec) *Sinkhorn {
	kernel := spec.kernel()
	kernel.Streamed = true
	return newSinkhorn(spec, kernel)
}

func newSinkhorn(spec Spec, kernel geom.KernelSpec) *Sinkhorn {
	start := newIterate(spec)
	return &Sinkhorn{start, geom.NewKernel(kernel), newSweep(spec, start.g)}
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
