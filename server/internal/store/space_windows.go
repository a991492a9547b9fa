package store

import (
	"math"

	"golang.org/x/sys/windows"
)

func spaceAt(folder string) (free, total int64) {
	var available, all uint64
	name, err := windows.UTF16PtrFromString(folder)
	if err != nil || windows.GetDiskFreeSpaceEx(name, &available, &all, nil) != nil {
		return math.MaxInt64, math.MaxInt64
	}
	return int64(available), int64(all)
}
