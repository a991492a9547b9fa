package main

import (
	"bytes"
	"runtime"
	"sync"
	"time"

	"earthmover/cmd/internal/harness"
	"earthmover/solve"
)

const kernelPoints = 4096

// kernels sets the dense methods' steps beside the speed at which this machine's memory can be read.
func (b *bench) kernels() error {
	harness.Header("Dense steps on 4,096 x 4,096 pairs.", "step", "bytes read and written for a pair", "time", "GB/s")
	const pairs = kernelPoints * kernelPoints
	seconds := readTime(8 * pairs)
	harness.Row("reading a matrix, on all cores|8|%s|%.0f", duration(seconds), 8*pairs/seconds/1e9)
	in := clouds("weighted", kernelPoints, 2, "")
	for _, row := range []struct {
		method       string
		bytes, steps int
	}{{"sinkhorn", 8, 300}, {"fista", 8, 300}, {"admm-primal", 40, 200}, {"admm-dual", 24, 200}, {"alm", 24, 200}, {"splitting", 32, 200}} {
		var times [2]float64
		for k, steps := range []int{row.steps, 2 * row.steps} { // the difference leaves out the setup
			t, err := alone(solve.Options{Method: row.method, Epsilon: 1e-3, Tolerance: 1e-100, MaxIterations: steps})(nil, in)
			if err != nil {
				return err
			}
			times[k] = t.Seconds
		}
		seconds := (times[1] - times[0]) / float64(row.steps)
		harness.Row("`%s`|%d|%s|%.0f", row.method, row.bytes, duration(seconds), float64(row.bytes*pairs)/seconds/1e9)
	}
	return nil
}

// readTime scans memory with the standard library's vector search, and returns the best time.
func readTime(size int) float64 {
	memory, cores, best := bytes.Repeat([]byte{1}, size), runtime.GOMAXPROCS(0), time.Hour
	for range 50 {
		var group sync.WaitGroup
		began := time.Now()
		for core := range cores {
			group.Go(func() { runtime.KeepAlive(bytes.IndexByte(memory[size*core/cores:size*(core+1)/cores], 0)) })
		}
		group.Wait()
		best = min(best, time.Since(began))
	}
	return best.Seconds()
}
