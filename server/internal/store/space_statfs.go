//go:build linux || darwin || freebsd

package store

import (
	"math"

	"golang.org/x/sys/unix"
)

// spaceAt returns the free and the total bytes of the disk that holds a folder, or plenty if it does not tell.
func spaceAt(folder string) (free, total int64) {
	var disk unix.Statfs_t
	if unix.Statfs(folder, &disk) != nil || disk.Blocks == 0 {
		return math.MaxInt64, math.MaxInt64
	}
	size := int64(disk.Bsize) //nolint:unconvert // its type differs by system
	return int64(disk.Bavail) * size, int64(disk.Blocks) * size
}
