//go:build !(linux || darwin || freebsd || windows)

package store

import "math"

func spaceAt(string) (free, total int64) { return math.MaxInt64, math.MaxInt64 }
