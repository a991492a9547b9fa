package vec

import (
	"os"
	"regexp"
	"testing"
)

// When avo runs out of AVX2's 16 registers, it silently takes more from AVX-512. Such a kernel passes
// every other test on a processor that has them, and crashes on one that does not.
func TestTheAssemblyNeedsNoAVX512(t *testing.T) {
	assembly, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	beyondAVX2 := regexp.MustCompile(`(?m)^.*(\b([XY](1[6-9]|[23]\d)|Z\d+|K[0-7])\b|AVX512).*$`)
	if lines := beyondAVX2.FindAll(assembly, -1); lines != nil {
		t.Errorf("%d lines need AVX-512, starting with %q. Keep fewer vectors live in that kernel.", len(lines), lines[0])
	}
}
