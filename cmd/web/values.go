package main

import (
	"fmt"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// size is a number of bytes, written like 512MB or 2GiB.
type size int64

func (s *size) UnmarshalText(text []byte) error {
	bytes, err := humanize.ParseBytes(string(text))
	// A bare "20" is more likely to mean gigabytes than bytes, and as a cap it would remove every run.
	if err != nil || bytes > math.MaxInt64 || bytes > 0 && bytes < 1000 {
		return fmt.Errorf("%q is not a size like 500MB or 20GB", text)
	}
	*s = size(bytes)
	return nil
}

// age is a duration that may also be written in days, like 90d.
type age time.Duration

func (a *age) UnmarshalText(text []byte) error {
	duration, err := time.ParseDuration(string(text))
	if number, inDays := strings.CutSuffix(string(text), "d"); inDays {
		var days uint64
		days, err = strconv.ParseUint(number, 10, 16)
		duration = time.Duration(days) * 24 * time.Hour
	}
	if err != nil || duration < 0 {
		return fmt.Errorf("%q is not a time like 90d or 12h", text)
	}
	*a = age(duration)
	return nil
}

// network is a range of addresses, or a single one.
type network struct{ netip.Prefix }

func (n *network) UnmarshalText(text []byte) error {
	if address, err := netip.ParseAddr(string(text)); err == nil {
		n.Prefix = netip.PrefixFrom(address, address.BitLen())
	} else if n.Prefix, err = netip.ParsePrefix(string(text)); err != nil {
		return fmt.Errorf("%q is not an address like 127.0.0.1 or 10.0.0.0/8", text)
	}
	return nil
}
