//go:build linux || darwin

package main

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// limitUnsent keeps the kernel from queueing megabytes for a client that reads nothing. The server would
// take them for progress, and wait minutes longer before it drops the client.
func limitUnsent(_, _ string, socket syscall.RawConn) error {
	const bytes = 32 << 10
	return socket.Control(func(descriptor uintptr) {
		_ = unix.SetsockoptInt(int(descriptor), unix.IPPROTO_TCP, unix.TCP_NOTSENT_LOWAT, bytes) // serving works without it
	})
}
