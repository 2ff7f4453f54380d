package compare

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopsmith/hopsmith/compare/internal/papers"
	"github.com/hopsmith/hopsmith/harness"
)

// quickSeeds is the fewest that give a usable interval.
const quickSeeds = "3"

// Papers lists the names that Reproduce takes.
func Papers() []string { return papers.Names() }

// Reproduction is a paper's experiments, run again.
type Reproduction struct {
	// Studies are in the paper's order.
	Studies []NamedStudy

	title            string
	claims, formulas table
}

// NamedStudy is one experiment.
type NamedStudy struct {
	Name string
	*harness.Study
}

// Reproduce runs every experiment of a paper in Go, and judges its claims. The
// quick form has three seeds and short runs. Each study goes in a folder of its name under options.Dir.
func Reproduce(ctx context.Context, name string, quick bool, options harness.Options, overrides ...harness.Override) (*Reproduction, error) {
	paper, err := papers.Load(name)
	if err != nil {
		return nil, err
	}
	r := &Reproduction{title: paper.Title, claims: table{Head: []string{"study", "at", "protocol", "metric", "paper", "ours", "verdict"}}}
	if quick {
		r.title += " (quick form)"
	}
	groups := map[string][]*group{}
	for _, plan := range paper.Studies {
		scenario, err := harness.LoadScenario(plan.Scenario, append(overridesOf(plan, quick), overrides...)...)
		if err != nil {
			return nil, err
		}
		study, err := harness.Run(ctx, scenario, harness.Go, within(options, plan.Name))
		if err != nil {
			return nil, err
		}
		r.Studies, groups[plan.Name] = append(r.Studies, NamedStudy{plan.Name, study}), groupsOf(study)
		for _, claim := range plan.Claims {
			r.claims.Rows = append(r.claims.Rows, examine(claim, groups[plan.Name]).row(plan.Name))
		}
	}
	r.formulas = formulasOf(name, func(study, protocol, point string) *group { return findGroup(groups[study], protocol, point) })
	return r, nil
}

func overridesOf(plan papers.Study, quick bool) (overrides []harness.Override) {
	settings := plan.Set
	if quick {
		settings = slices.Concat(settings, plan.Quick, []string{"seeds=" + quickSeeds})
	}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		overrides = append(overrides, harness.Override{Key: key, Value: value, Source: "the study " + plan.Name})
	}
	return overrides
}

// within gives a study its own folder, but has all share their runs, since sweeps often cross.
func within(options harness.Options, study string) harness.Options {
	if options.Dir != "" {
		options.Runs, options.Dir = filepath.Join(options.Dir, "runs"), filepath.Join(options.Dir, study)
	}
	if progress := options.Progress; progress != nil {
		options.Progress = func(_ string, done, total int) { progress(study, done, total) }
	}
	return options
}

// String is the claims and the formulas or, if there are no claims, each study's summary.
func (r *Reproduction) String() string {
	parts := []string{r.title + "\n"}
	for _, study := range r.Studies {
		if len(r.claims.Rows) == 0 {
			parts = append(parts, fmt.Sprintf("%s\n%s", study.Name, Summary(study.Study)))
		}
	}
	for _, t := range []table{r.claims, r.formulas} {
		if len(t.Rows) > 0 {
			parts = append(parts, t.String())
		}
	}
	return strings.Join(parts, "\n")
}

// Report returns the claims as an HTML page, which links to STUDY/report.html for each study.
func (r *Reproduction) Report() ([]byte, error) {
	var out bytes.Buffer
	err := reportTemplate.ExecuteTemplate(&out, "claims", map[string]any{
		"Title": r.title, "Studies": r.Studies, "Rule": claimRule, "Claims": r.claims, "Formulas": r.formulas,
	})
	return out.Bytes(), err
}
