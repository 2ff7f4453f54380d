package compare

import (
	"cmp"
	"encoding/csv"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith/compare/internal/papers"
	"github.com/hopsmith/hopsmith/harness"
)

func TestTheRuleForClaims(t *testing.T) {
	figure := papers.Claim{Against: "aodv", Paper: []float64{-80}}
	for _, c := range []struct {
		claim           papers.Claim
		mean, halfWidth float64
		want            string
	}{
		{figure, -61, 5, reproduced},
		{figure, -59, 30, sameDirection},
		{figure, -101, 1, sameDirection},
		{figure, -80, 81, notReproduced},
		{figure, 80, 1, notReproduced},
		{figure, -80, math.NaN(), notReproduced},
		{papers.Claim{Against: "aodv", Paper: []float64{-90, -40}}, -31, 1, reproduced},
		{papers.Claim{Paper: []float64{40}}, 20, 1, notReproduced},
		{papers.Claim{Against: "aodv", Sign: 1}, 2, 1, reproduced},
		{papers.Claim{Against: "aodv", Sign: 1}, 1, 2, notReproduced},
		{papers.Claim{Within: 1}, -0.5, 0.4, reproduced},
		{papers.Claim{Within: 1}, 0, 1.1, notReproduced},
	} {
		if got := (finding{Claim: c.claim, mean: c.mean, halfWidth: c.halfWidth}).verdict(); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

// The runs are as short as a scenario allows. They show that each claim and formula names runs that exist.
func TestEveryClaimAndFormulaFindsItsRuns(t *testing.T) {
	for _, name := range Papers() {
		paper, err := papers.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		studies := map[string][]*group{}
		for _, plan := range paper.Studies {
			overrides := overridesOf(plan, true)
			for key, value := range map[string]string{"seeds": "1", "warm_up": "0s", "traffic.start": "0s", "traffic.quiet_end": "0s", "duration": "200ms"} {
				overrides = append(overrides, harness.Override{Key: key, Value: value})
			}
			scenario, err := harness.LoadScenario(plan.Scenario, overrides...)
			if err != nil {
				t.Fatal(err)
			}
			study, err := harness.Run(t.Context(), scenario, harness.Go, harness.Options{})
			if err != nil {
				t.Fatal(err)
			}
			groups := groupsOf(study)
			studies[plan.Name] = groups
			for _, c := range plan.Claims {
				isMissing := func(protocol, point string) bool { return len(findGroup(groups, protocol, point).runs) == 0 }
				if examine(c, groups); isMissing(c.Protocol, c.At) || c.Against != "" && isMissing(c.Against, cmp.Or(c.AgainstAt, c.At)) {
					t.Errorf("%s, %s: no runs for %+v", name, plan.Name, c)
				}
			}
		}
		formulasOf(name, func(study, protocol, point string) *group {
			g := findGroup(studies[study], protocol, point)
			if len(g.runs) == 0 {
				t.Errorf("%s, %s: a formula has no runs of %s at %q", name, study, protocol, point)
			}
			return g
		})
	}
}

func TestAChangeIsPairedBySeed(t *testing.T) {
	run := func(protocol string, seed int, load float64) *harness.Result {
		return &harness.Result{Case: harness.Case{Protocol: protocol, Seed: seed}, Metrics: harness.Metrics{Overhead: harness.Value(load)}}
	}
	groups := []*group{
		{protocol: "a", runs: []*harness.Result{run("a", 1, 10), run("a", 2, 30)}},
		{protocol: "b", runs: []*harness.Result{run("b", 2, 25), run("b", 1, 5), run("b", 3, 99)}},
	}
	if f := examine(papers.Claim{Metric: "overhead", Protocol: "b", Against: "a"}, groups); f.mean != -25 || f.halfWidth != 0 {
		t.Errorf("got %g ± %g", f.mean, f.halfWidth)
	}
}

func TestNamesStayTextInCSV(t *testing.T) {
	study := hostileStudy()
	study.Results[0].Point = harness.Point{{Key: "traffic.file", Value: "=cmd|\"a\",\n"}}
	text, err := CSV(study)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != len(study.Results)+1 || rows[1][0] != "'=cmd|\"a\",\n" || !slices.Contains(rows[0], "delivery_percent") {
		t.Errorf("%v\n%s", err, text)
	}
}
