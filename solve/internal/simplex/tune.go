package simplex

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

func tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return value
}

var Rebuilds, Scanned int
var trace = int(tune("trace", 0))
var lastTrace = time.Now()

func Trace(values ...any) {
	if trace > 0 && time.Since(lastTrace) > 5*time.Millisecond {
		fmt.Println(time.Since(lastTrace).Milliseconds(), "ms", values, "rebuilds", Rebuilds, "scannedM", Scanned/1e6)
	}
	if trace > 0 {
		Rebuilds, Scanned, lastTrace = 0, 0, time.Now()
	}
}
