package server

import (
	"math"
	"slices"
	"testing"
	"time"
)

// BenchmarkUploadToAnswer reports how long a run with wait=true takes beyond its solver's own time.
func BenchmarkUploadToAnswer(b *testing.B) {
	waves := func(side string, phase float64) string {
		return pictureOf(side, 64, func(x, y int) uint8 { return uint8(128 + 120*math.Sin(float64(x)/9+phase)*math.Cos(float64(y)/7)) })
	}
	for name, parts := range map[string][]string{"4 points": smallPair(), "64x64": {waves("source", 0), waves("target", 2), "mass=bright"}} {
		b.Run(name, func(b *testing.B) {
			api := startAPI(b)
			var overheads []float64
			for b.Loop() {
				began := time.Now()
				solving := api.solve(parts...).Results[0].Seconds
				overheads = append(overheads, 1000*(time.Since(began).Seconds()-solving))
			}
			slices.Sort(overheads)
			b.ReportMetric(overheads[len(overheads)/2], "median-overhead-ms")
			b.ReportMetric(overheads[len(overheads)-1], "worst-overhead-ms")
		})
	}
}
