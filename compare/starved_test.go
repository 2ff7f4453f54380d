package compare

import (
	"math"
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith/harness"
)

// starving has seed 3 deliver so many packets in Go, for the messages that the other runs need for 1,000.
func starving(delivered int) *harness.Study {
	study := synthetic(10, unchanged)
	for i := range study.Results {
		run := &study.Results[i]
		run.Delivered, run.Overhead = 1000, 2
		if run.Seed == 3 && run.Backend == harness.Go {
			run.Delivered, run.Overhead = delivered, harness.Value(math.NaN())
			if delivered > 0 {
				run.Overhead = 2000 / harness.Value(delivered)
			}
		}
	}
	return study
}

func TestAMeanThatRestsOnAStarvedRunSaysSo(t *testing.T) {
	study := starving(4)
	const note = `has an overhead of 2.00 without the run that delivered almost nothing: seed 3 delivered only 4 packets\.`
	requireMatches(t, Summary(study), note)
	page, err := Report(study, ReportOptions{})
	if err != nil {
		t.Fatal(err)
	}
	requireMatches(t, string(page), note)
	requireMatches(t, Judge(study).String(), `overhead +inconclusive .*seed 3 delivered only 4 packets, so more flows`)
}

func TestAMeanThatLeavesRunsOutSaysSo(t *testing.T) {
	requireMatches(t, Summary(starving(0)), `delivered nothing in 1 of its 10 runs`)
}

func TestAMerelyPoorRunGetsNoNote(t *testing.T) {
	if summary := Summary(starving(300)); strings.Contains(summary, "nothing") {
		t.Errorf("got:\n%s", summary)
	}
}
