package main

import (
	"net"
	"testing"
	"time"
)

func TestLittleIsQueuedForAClientThatReadsNothing(t *testing.T) {
	listener, err := listen(t.Context(), "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	client, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	_ = client.(*net.TCPConn).SetReadBuffer(64 << 10)
	served, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer served.Close()
	_ = served.SetWriteDeadline(time.Now().Add(200 * time.Millisecond))
	if taken, _ := served.Write(make([]byte, 8<<20)); taken > 512<<10 {
		t.Errorf("the kernel took %d bytes", taken)
	}
}
