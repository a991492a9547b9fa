package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"time"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Do runs chromedp's own actions, for what the other steps do not cover.
func (p *Page) Do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	must(p, "a browser action", chromedp.Steps(actions...))
}

// Go loads an address.
func (p *Page) Go(url string) {
	p.t.Helper()
	must(p, "loading "+url, chromedp.Navigate(url))
}

// Eval returns the value of a JavaScript expression, after waiting for it if it is a promise.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return must(p, fmt.Sprintf("evaluating %.200s", expression), chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// WaitUntil waits for a JavaScript expression to be truthy. It carries on across navigations.
func (p *Page) WaitUntil(expression string) {
	p.t.Helper()
	var lastError error
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		var truthy bool
		if truthy, lastError = attempt(p, chromedp.Evaluate[bool]("Boolean("+expression+")")); truthy {
			return
		}
	}
	p.t.Fatalf("waited in vain for %s (last error: %v). %s reads:\n%s",
		expression, lastError, p.URL(), Eval[string](p, "document.body.innerText.slice(0, 2000)"))
}

// WaitFor waits until the first element that matches the CSS selector is displayed.
func (p *Page) WaitFor(selector string) {
	p.t.Helper()
	p.WaitUntil("document.readyState === 'complete' && " + element(selector) + "?.checkVisibility()")
}

// WaitForText waits until the element shows the text.
func (p *Page) WaitForText(selector, text string) {
	p.t.Helper()
	p.WaitUntil(fmt.Sprintf("%[1]s?.checkVisibility() && %[1]s.innerText.includes(%[2]s)", element(selector), quote(text)))
}

// Visible reports whether the element is displayed now.
func (p *Page) Visible(selector string) bool {
	p.t.Helper()
	return Eval[bool](p, element(selector)+"?.checkVisibility() ?? false")
}

// Text waits for the element and returns what it shows.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	p.WaitFor(selector)
	return Eval[string](p, element(selector)+".innerText")
}

// Value returns the value of a form control.
func (p *Page) Value(selector string) string {
	p.t.Helper()
	return Eval[string](p, element(selector)+".value")
}

// URL returns the page's address.
func (p *Page) URL() string {
	p.t.Helper()
	return Eval[string](p, "location.href")
}

// Click waits for the element and clicks its middle with the mouse.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.Do(chromedp.MouseClickXY(p.PointIn(selector, 0.5, 0.5)))
}

// PointIn scrolls to the element and returns the window's coordinates of a point in it, which is
// given in fractions of its width and height.
func (p *Page) PointIn(selector string, across, down float64) (x, y float64) {
	p.t.Helper()
	p.WaitFor(selector)
	measure := `((element) => {
		element.scrollIntoView({block: "nearest", behavior: "instant"});
		const {x, y, width, height} = element.getBoundingClientRect();
		return [x, y, width, height];
	})(` + element(selector) + ")"
	// An answer that has just arrived may still move the layout, and a click would then miss.
	box := Eval[[4]float64](p, measure)
	for range 10 {
		time.Sleep(30 * time.Millisecond)
		before := box
		if box = Eval[[4]float64](p, measure); box == before {
			break
		}
	}
	return box[0] + across*box[2], box[1] + down*box[3]
}

// Fill sets a text field, slider or menu, and fires the events that a person's change would.
func (p *Page) Fill(selector, value string) {
	p.t.Helper()
	p.WaitFor(selector)
	Eval[chromedp.Void](p, fmt.Sprintf(`((control) => {
		control.value = %s;
		for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, {bubbles: true}));
	})(%s)`, quote(value), element(selector)))
}

// Focus gives the element the keyboard's focus.
func (p *Page) Focus(selector string) {
	p.t.Helper()
	p.WaitFor(selector)
	Eval[chromedp.Void](p, element(selector)+".focus()")
}

// Press types keys. Package kb of chromedp names those such as Tab and Enter.
func (p *Page) Press(keys string) {
	p.t.Helper()
	must(p, "pressing "+quote(keys), chromedp.KeyEvent(keys))
}

// Upload chooses files, by their absolute paths, in a file input.
func (p *Page) Upload(selector string, paths ...string) {
	p.t.Helper()
	input := must(p, "finding "+selector, chromedp.Evaluate[*runtime.RemoteObject](element(selector)))
	must(p, "choosing files in "+selector,
		command(dom.SetFileInputFiles, dom.SetFileInputFilesParams{Files: paths, ObjectID: input.ObjectID}))
}

// Screenshot saves the whole page as a PNG file.
func (p *Page) Screenshot(path string) {
	p.t.Helper()
	if err := os.WriteFile(path, must(p, "taking a screenshot", chromedp.FullScreenshot(100)), 0o644); err != nil {
		p.t.Fatal(err)
	}
}

func must[T any](p *Page, doing string, action chromedp.Action[T]) T {
	p.t.Helper()
	value, err := attempt(p, action)
	if err != nil {
		p.t.Fatalf("%s: %v", doing, err)
	}
	return value
}

func attempt[T any](p *Page, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

func element(selector string) string {
	return "document.querySelector(" + quote(selector) + ")"
}

func quote(text string) string {
	literal, _ := json.Marshal(text) // A string always encodes.
	return string(literal)
}
