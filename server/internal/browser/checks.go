package browser

import (
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"
)

const seriousViolations = `axe.run({preload: false, resultTypes: ["violations"]}).then(({violations}) => violations
	.filter(({impact}) => impact === "serious" || impact === "critical")
	.flatMap(({id, nodes}) => nodes.map((node) => id + " at " + node.target + ": " + node.failureSummary)))`

// CheckAccessibility fails the test for each serious or critical violation that axe-core finds on
// the page as it is now. Without axe-core it skips the rest of the test.
func (p *Page) CheckAccessibility() {
	p.t.Helper()
	script, err := os.ReadFile(axePath())
	if err != nil {
		p.t.Skipf("this test needs axe-core: run `npm ci` in .ci, or point EARTHMOVER_AXE at axe.min.js (%v)", err)
	}
	Eval[chromedp.Void](p, string(script))
	for _, violation := range Eval[[]string](p, seriousViolations) {
		p.t.Errorf("axe-core: %s", violation)
	}
}

// CheckFitsWidth fails the test if the page scrolls sideways.
func (p *Page) CheckFitsWidth() {
	p.t.Helper()
	widths := Eval[[2]int](p, "[document.documentElement.scrollWidth, document.documentElement.clientWidth]")
	if content, window := widths[0], widths[1]; content > window {
		p.t.Errorf("%s is %d pixels wide, in a window of %d", p.URL(), content, window)
	}
}

// axePath looks upwards from the test's folder for the module's root.
func axePath() string {
	if path := os.Getenv("EARTHMOVER_AXE"); path != "" {
		return path
	}
	root, _ := os.Getwd() // On failure the path is relative, and reading it reports the trouble.
	for root != filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Dir(root)
	}
	return filepath.Join(root, ".ci", "node_modules", "axe-core", "axe.min.js")
}
