package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/harness"
)

// Summary is a text table of each protocol's means, with their 95% intervals, and the radio with its range.
// Beneath are any cautions, more figures, drops, counters, observed values, and differences from the study's baselines.
func Summary(study *harness.Study) string {
	// A terminal shows the names that commands take, and no labels.
	words := wording{twoSims: wordingOf(study).twoSims}
	text := words.summaryTable(study).String()
	notes := words.cautions(groupsOf(study))
	if radio := sharedRadio(study); radio != "" {
		notes = slices.Insert(notes, 0, "Radio: "+radio)
	}
	if len(notes) > 0 {
		text += "\n" + strings.Join(notes, "\n") + "\n"
	}
	for _, s := range slices.Concat(words.details(groupsOf(study)), words.differences(study)) {
		text += "\n" + s.String()
	}
	return text
}

func summaryTable(study *harness.Study) table { return wording{}.summaryTable(study) }

// summaryTable has columns for the radio if a sweep changes it.
func (w wording) summaryTable(study *harness.Study) table {
	groups := groupsOf(study)
	shown, radioVaries := definedIn(groups, mainMetrics), len(distinct(study.Results, describeRadio)) > 1
	t := table{Head: append(w.pointHeads(groups), "protocol", "simulator", "seeds")}
	for _, m := range shown {
		t.Head = append(t.Head, w.heading(m))
	}
	if radioVaries {
		t.Head = append(t.Head, "radio", "range, m")
	}
	for _, g := range groups {
		row := append(w.pointCells(g.point), w.protocol(g.protocol), backendName(g.backend), fmt.Sprint(len(g.runs)))
		for _, m := range shown {
			row = append(row, g.format(m))
		}
		if radioVaries {
			row = append(row, g.runs[0].Radio, formatRange(g.runs[0]))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// sharedRadio is "" unless all runs have the same one.
func sharedRadio(study *harness.Study) string {
	if radios := distinct(study.Results, describeRadio); len(radios) == 1 {
		return radios[0]
	}
	return ""
}

func describeRadio(run harness.Result) string {
	if math.IsNaN(rangeOf(&run)) {
		return run.Radio
	}
	return run.Radio + ", with a range of " + formatRange(&run) + " m"
}

// rangeOf is undefined for a result that was stored without one.
func rangeOf(run *harness.Result) float64 {
	if run.RangeM == 0 {
		return math.NaN()
	}
	return run.RangeM
}

func formatRange(run *harness.Result) string {
	return strings.TrimSuffix(formatFigure(rangeOf(run), 1), ".0")
}
