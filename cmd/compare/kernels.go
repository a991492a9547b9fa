package main

import (
	"bytes"
	"context"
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
		method string
		bytes  int
	}{{"sinkhorn", 4}, {"fista", 8}, {"admm-primal", 40}, {"admm-dual", 24}, {"alm", 24}, {"splitting", 32}} {
		result, err := solve.Solve(context.Background(), in.problem, solve.Options{Method: row.method, Epsilon: 1e-2, Tolerance: 1e-100, MaxIterations: 200})
		if err != nil {
			return err
		}
		seconds := stepTime(result.History)
		harness.Row("`%s`|%d|%s|%.0f", row.method, row.bytes, duration(seconds), float64(row.bytes*pairs)/seconds/1e9)
	}
	return nil
}

// stepTime returns the median time of a step, which leaves out the setup and the bounds.
func stepTime(history []solve.Progress) float64 {
	var times []float64
	for k, before := range history[:len(history)-1] {
		after := history[k+1]
		times = append(times, (after.Elapsed-before.Elapsed).Seconds()/float64(after.Iteration-before.Iteration))
	}
	return median(times)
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
