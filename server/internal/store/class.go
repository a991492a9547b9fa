package store

import (
	"context"
	"hash/crc32"
	"net/netip"
)

// A Class says how long a queued run may take, and so how soon it is taken. The numbers are stored.
type Class int

// The classes. All but the last are for runs that need little memory.
const (
	// Quick runs use a method whose time follows from their size.
	Quick Class = iota
	// Unsure runs use a method that may take any time.
	Unsure
	// Demanding runs also set their own limits, which is mostly done to go on for longer.
	Demanding
	// Long runs are large, or were tried and did not end soon.
	Long
)

// A Sender stands for the address that a run came from. There are so few that one tells nothing of the
// address, and so many that two visitors seldom share one.
type Sender int

// Operator is the sender on loopback.
const Operator Sender = 0

// SenderAt returns the same sender for an address in every process.
func SenderAt(address netip.Addr) Sender {
	const senders = 4093
	if address.IsLoopback() {
		return Operator
	}
	return 1 + Sender(crc32.ChecksumIEEE(address.AsSlice())%senders)
}

// A Backlog counts one sender's queued runs: those in the [Long] class, and the others.
type Backlog struct {
	Sender      Sender
	Short, Long int
}

// Waiting returns the backlog of each sender who has one.
func (s *Store) Waiting(ctx context.Context) ([]Backlog, error) {
	return readAll(ctx, s, func(b *Backlog) []any { return []any{&b.Sender, &b.Short, &b.Long} }, `
		SELECT sender, count(*) FILTER (WHERE lane < $1), count(*) FILTER (WHERE lane = $1)
		FROM runs WHERE ended_at IS NULL AND status = 'queued' GROUP BY sender`, Long)
}
