package store

import (
	"crypto/rand"
	"io"
	"os"
	"path/filepath"
	"sync"
)

// reserveBytes is enough to open the database, or to delete a run of 1 GB.
const reserveBytes = 4 << 20

// A reserve is a file that holds some space on the disk, for the work that must go on when that is full.
type reserve struct {
	path string
	size int64

	mutex   sync.RWMutex
	missing int64
}

func newReserve(folder string) *reserve {
	_, total := spaceAt(folder)
	return &reserve{path: filepath.Join(folder, "earthmover.reserve"), size: min(reserveBytes, total/16)}
}

// spend frees the space for some work, and takes back as much as it can afterwards.
func (r *reserve) spend(work func() error) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.fill()
	_ = os.Remove(r.path) // the work will tell if it lacks the space
	return work()
}

// spare does some work that must leave the reserve alone, and so many bytes more that it is missing.
func (r *reserve) spare(work func(missing int64) error) error {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	return work(r.missing)
}

// refill makes up for what is missing, unless a write is under way.
func (r *reserve) refill() {
	if r.mutex.TryLock() {
		defer r.mutex.Unlock()
		r.fill()
	}
}

func (r *reserve) fill() {
	r.missing = r.size
	file, err := os.OpenFile(r.path, os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return
	}
	defer file.Close()
	if held, err := file.Seek(0, io.SeekEnd); err == nil {
		added, _ := io.CopyN(file, rand.Reader, r.size-held) // a file system may store zeros in no space
		r.missing = max(0, r.size-held-added)
	}
}
