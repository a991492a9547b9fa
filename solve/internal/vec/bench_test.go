//go:build amd64 && !purego

package vec

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkKernels sets each elementwise loop beside its twin, on data that is in cache.
func BenchmarkKernels(b *testing.B) {
	a := &arguments{random: rand.New(rand.NewPCG(1, 1))}
	const n = 512
	dst, x, y, z, w := a.positive(n), a.positive(n), a.positive(n), a.positive(n), a.positive(n)
	for name, call := range map[string]func(k *kernels){
		"dot":           func(k *kernels) { k.dot(x, y) },
		"minDifference": func(k *kernels) { k.minDifference(x, y) },
		"expDifference": func(k *kernels) { k.expDifference(dst, x, y, 0, 3) },
		"log":           func(k *kernels) { k.log(dst, x, 1) },
		"distances":     func(k *kernels) { k.squaredDistances(dst, x[:2*Lanes], y[:4*Lanes], 2) },
		"primalStep":    func(k *kernels) { k.primalStep(dst, z, x, y, y, w, 0.1, 0.1, 1) },
		"entropyStep":   func(k *kernels) { k.entropyStep(dst, z, w, x, y, y, w, 0.1, -3, 0.1, 0.1, 0.1) },
	} {
		for path, k := range map[string]*kernels{"active": &active, "portable": &portable} {
			b.Run(name+"/"+path, func(b *testing.B) {
				for b.Loop() {
					call(k)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/element")
			})
		}
	}
}
