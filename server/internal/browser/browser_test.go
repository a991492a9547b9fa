package browser

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// recorder keeps the failures that a check reports.
type recorder struct {
	testing.TB
	failures []string
}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

// A check that cannot fail would hide every fault on the real pages.
func TestChecksCatchAFaultyPage(t *testing.T) {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<!doctype html><html lang="en"><title>Faults</title>
			<meta name="viewport" content="width=device-width, initial-scale=1">
			<script>console.error("foreseen"); throw new Error("broken")</script>
			<p style="width: 900px">Too wide</p><button></button>`)
	}))
	defer site.Close()

	var reported recorder
	t.Run("page", func(t *testing.T) {
		reported.TB = t
		page := Open(&reported, site.URL, Phone)
		page.ExpectConsoleError("foreseen")
		page.CheckFitsWidth()
		page.CheckAccessibility()
	})
	if reported.Skipped() {
		return
	}
	failures := strings.Join(reported.failures, "\n")
	for text, wanted := range map[string]bool{"pixels wide": true, "button-name": true, "broken": true, "foreseen": false} {
		if strings.Contains(failures, text) != wanted {
			t.Errorf("reporting %q should be %v, but the failures are:\n%s", text, wanted, failures)
		}
	}
}
