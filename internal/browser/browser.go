// Package browser opens pages in headless Chromium, for tests.
package browser

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// Page is an open page.
type Page struct {
	t   *testing.T
	ctx context.Context
}

const lastWord = "the test is over"

// Open shows some HTML in a browser that is offline. The test fails if the page writes anything to the console.
func Open(t *testing.T, html []byte) *Page {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, html, 0o644); err != nil {
		t.Fatal(err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1200, 900))
	ctx, stopWaiting := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); stopWaiting() })

	page, console := &Page{t, ctx}, chromedp.Console(ctx)
	_, err := chromedp.Call(ctx, network.Enable, network.EnableParams{})
	page.check(err)
	_, err = chromedp.Call(ctx, network.OverrideNetworkState, network.OverrideNetworkStateParams{Offline: true, DownloadThroughput: -1, UploadThroughput: -1})
	page.check(err)
	page.check(chromedp.Do(ctx, chromedp.Navigate("file://"+path)))
	t.Cleanup(func() {
		Evaluate[bool](page, `console.log("`+lastWord+`") || true`)
		for message, err := range console {
			if page.check(err); message.Text == lastWord {
				break
			}
			t.Errorf("the console says: %s", message.Text)
		}
	})
	return page
}

func (p *Page) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatalf("Chromium: %v", err)
	}
}

// Evaluate returns the value of a JavaScript expression.
func Evaluate[T any](p *Page, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	p.check(err)
	return value
}

// Await waits until a JavaScript expression is true.
func (p *Page) Await(expression string) {
	p.t.Helper()
	_, err := chromedp.Run(p.ctx, chromedp.Poll[bool](expression))
	p.check(err)
}
