package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// newProgress shows a bar on a terminal, and a line now and then in a log.
func newProgress() func(stage string, done, total int) {
	if term.IsTerminal(int(os.Stderr.Fd())) {
		return progressBar()
	}
	const pause = 15 * time.Second
	var lastLine time.Time
	return func(stage string, done, total int) {
		if done == 0 || time.Since(lastLine) > pause {
			tell("%s: %d of %d", stage, done, total)
			lastLine = time.Now()
		}
	}
}

func progressBar() func(stage string, done, total int) {
	var bar *progressbar.ProgressBar
	return func(stage string, done, total int) {
		if done == 0 {
			bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(stage),
				progressbar.OptionShowCount(), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
		}
		// A bar that cannot be drawn is no reason to stop.
		_ = bar.Set(done)
	}
}
