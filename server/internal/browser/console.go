package browser

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/chromedp/chromedp"
)

// console collects a page's errors: uncaught exceptions, failed requests and breaches of the
// content security policy.
type console struct {
	mutex    sync.Mutex
	errors   []string
	expected []string
}

// ExpectConsoleError lets errors that contain the text pass. Chromium logs every refused request,
// as "... status of 404 (Not Found) at <address>".
func (p *Page) ExpectConsoleError(text string) {
	p.console.mutex.Lock()
	defer p.console.mutex.Unlock()
	p.console.expected = append(p.console.expected, text)
}

func (c *console) listen(ctx context.Context) error {
	if err := chromedp.Do(ctx); err != nil {
		return err
	}
	messages := chromedp.Console(ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return // The browser has closed.
			}
			if message.Type == chromedp.ConsoleError || message.IsException() {
				c.mutex.Lock()
				c.errors = append(c.errors, fmt.Sprintf("%s at %s", message.Text, message.URL))
				c.mutex.Unlock()
			}
		}
	}()
	return nil
}

func (c *console) unexpected() []string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(c.errors), func(message string) bool {
		return slices.ContainsFunc(c.expected, func(text string) bool { return strings.Contains(message, text) })
	})
}
