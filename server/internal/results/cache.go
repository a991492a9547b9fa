package results

import (
	"container/list"
	"context"
	"sync"
)

// A cache keeps what was last used, up to a number of bytes, and makes each value only once however
// many ask for it at the same time.
type cache[V any] struct {
	mutex   sync.Mutex
	free    int
	recent  list.List // of *cached[V], the last used first
	entries map[cacheKey]*list.Element
	making  map[cacheKey]chan struct{}
}

type cacheKey struct{ run, name string }

type cached[V any] struct {
	key   cacheKey
	value V
	bytes int
}

func newCache[V any](bytes int) *cache[V] {
	return &cache[V]{free: bytes, entries: map[cacheKey]*list.Element{}, making: map[cacheKey]chan struct{}{}}
}

// get returns the value under a key, calling create if it has none. An error is not kept, nor shared:
// it may be that of one client who has left.
func (c *cache[V]) get(ctx context.Context, key cacheKey, create func() (value V, bytes int, err error)) (value V, err error) {
	for {
		entry, made := c.claim(key)
		if entry != nil {
			return entry.value, nil
		}
		if made == nil {
			break
		}
		select {
		case <-made:
		case <-ctx.Done():
			return value, ctx.Err()
		}
	}
	var entry *cached[V]
	defer func() { c.release(key, entry) }()
	value, bytes, err := create()
	if err == nil {
		entry = &cached[V]{key, value, bytes}
	}
	return value, err
}

// claim returns the entry, or a channel that closes when another has made it. If it returns
// neither, the caller must make the entry and call release.
func (c *cache[V]) claim(key cacheKey) (*cached[V], <-chan struct{}) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if element := c.entries[key]; element != nil {
		c.recent.MoveToFront(element)
		return element.Value.(*cached[V]), nil
	}
	made := c.making[key]
	if made == nil {
		c.making[key] = make(chan struct{})
	}
	return nil, made
}

func (c *cache[V]) release(key cacheKey, entry *cached[V]) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	close(c.making[key])
	delete(c.making, key)
	if entry == nil {
		return
	}
	c.entries[key] = c.recent.PushFront(entry)
	// The newest entry stays even if it is too large, since a page asks for the same run several times.
	for c.free -= entry.bytes; c.free < 0 && c.recent.Len() > 1; {
		c.remove(c.recent.Back())
	}
}

func (c *cache[V]) remove(element *list.Element) {
	entry := c.recent.Remove(element).(*cached[V])
	delete(c.entries, entry.key)
	c.free += entry.bytes
}

// forget drops all that belongs to a run.
func (c *cache[V]) forget(run string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for key, element := range c.entries {
		if key.run == run {
			c.remove(element)
		}
	}
}

func (c *cache[V]) len() int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return len(c.entries)
}
