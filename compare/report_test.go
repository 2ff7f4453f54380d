package compare

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/browser"
)

const hostile = `</script><img src=x onerror="console.log('ran')">`

// hostileStudy is a validated sweep in which every name from a user's file is markup.
func hostileStudy() *harness.Study {
	study := &harness.Study{Scenario: hostile, Config: hostile}
	for step := range 2 {
		part := synthetic(5, func(seed int, m *harness.Metrics) { m.PDR += harness.Value(seed) / 1000 })
		point := harness.Point{{Key: "traffic.file", Value: fmt.Sprint(hostile, step)}}
		for i := range part.Results {
			part.Results[i].Point, part.Exact[i].Point = point, point
		}
		study.Results, study.Exact = append(study.Results, part.Results...), append(study.Exact, part.Exact...)
	}
	return study
}

// hostileCharts counts all but those of energy, which the study does not meter.
func hostileCharts() int {
	return len(margins) - 1 + len(definedIn(groupsOf(hostileStudy()), allMetrics))
}

func openReport(t *testing.T, options ReportOptions) *browser.Page {
	t.Helper()
	html, err := Report(hostileStudy(), options)
	if err != nil {
		t.Fatal(err)
	}
	page := browser.Open(t, html)
	if title := browser.Evaluate[string](page, `document.querySelector("h1").textContent`); title != hostile {
		t.Errorf("the title is %q", title)
	}
	return page
}

func countDrawn(page *browser.Page, selector string) int {
	return browser.Evaluate[int](page, `[...document.querySelectorAll("`+selector+`")].filter(svg =>
		svg.getBoundingClientRect().height > 50 && svg.querySelectorAll("path").length > 5).length`)
}

func TestEveryChartShowsOffline(t *testing.T) {
	page := openReport(t, ReportOptions{})
	if drawn, want := countDrawn(page, ".static svg"), hostileCharts(); drawn != want {
		t.Errorf("%d static charts show, want %d", drawn, want)
	}
	text := browser.Evaluate[string](page, `document.body.textContent`)
	for _, want := range []string{"Go against ns-3: agree", "delivery (%)", "Go less ns-3 (points)", "90.30 ± 0.20"} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestAnInlinedScriptMakesEveryChartInteractive(t *testing.T) {
	script, err := os.ReadFile(os.Getenv("HOPSMITH_ECHARTS"))
	if err != nil {
		t.Fatalf("set HOPSMITH_ECHARTS to the path of echarts.min.js, as ci/test does: %v", err)
	}
	page := openReport(t, ReportOptions{ECharts: script})
	if live, static := countDrawn(page, ".live svg"), countDrawn(page, ".static svg"); live != hostileCharts() || static != 0 {
		t.Errorf("%d live and %d static charts show", live, static)
	}
	browser.Evaluate[bool](page, `!echarts.getInstanceByDom(document.querySelector(".live")).dispatchAction({type: "showTip", seriesIndex: 1, dataIndex: 0})`)
	page.Await(`document.querySelector(".live").textContent.includes(">0: 0.3 (")`)
	if images := browser.Evaluate[int](page, `document.images.length`); images != 0 {
		t.Error("a name became an element")
	}
}
