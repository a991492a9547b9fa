//go:build !linux && !darwin

package main

import "syscall"

func limitUnsent(_, _ string, _ syscall.RawConn) error { return nil }
