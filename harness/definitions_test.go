package harness

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/hopsmith/hopsmith/internal/event"
)

const ownNodes = 12

func loadOwn(t *testing.T, dir, protocols string) *Scenario {
	t.Helper()
	definitions, err := Compile(t.Context(), Options{}, dir)
	if err != nil {
		t.Fatal(err)
	}
	s, err := definitions.LoadScenario("agreement", Override{Key: "protocols", Value: protocols}, Override{Key: "seeds", Value: "1"},
		Override{Key: "nodes", Value: fmt.Sprint(ownNodes)}, Override{Key: "duration", Value: "20s"}, Override{Key: "energy.battery", Value: "4"})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestOwnProtocolsRunAsBundledOnesDo(t *testing.T) {
	s := loadOwn(t, "testdata/own", "aodv,plain")
	var (
		results [2]Result
		steps   [2][]event.Step
	)
	for i, task := range s.runPlan(s.definitions.goSimulator()) {
		var err error
		if results[i], err = task.expand().measure(t.Context(), task.simulator, func(step event.Step) { steps[i] = append(steps[i], step) }); err != nil {
			t.Fatal(err)
		}
	}
	// A figure may be NaN, which equals nothing.
	sameText := cmp.Transformer("JSON", func(m Metrics) string {
		text, _ := json.Marshal(m)
		return string(text)
	})
	if difference := cmp.Diff(results[0].Metrics, results[1].Metrics, sameText) + cmp.Diff(steps[0], steps[1], cmpopts.EquateEmpty()); difference != "" || results[1].Delivered == 0 {
		t.Errorf("%d delivered\n%s", results[1].Delivered, difference)
	}
}

func TestTheReplayOfAnOwnProtocolFindsTheFirstDifference(t *testing.T) {
	s := loadOwn(t, "testdata/own", "plain")
	for _, spoilt := range []int{0, replayBatch + 7} {
		recorder, steps := s.definitions.goSimulator(), 0
		recorder.run = func(ctx context.Context, job event.Job) error {
			report := job.Steps
			job.Steps = func(step event.Step) {
				if steps++; spoilt > 0 && steps >= spoilt {
					step.Outputs = append(slices.Clone(step.Outputs), "count nonsense")
				}
				report(step)
			}
			return s.definitions.runInGo(ctx, job)
		}
		made, err := s.runPlan(recorder)[0].expand().replay(t.Context())
		if spoilt > 0 {
			steps = spoilt
		}
		if err != nil || made.Exact.Steps != steps || (made.Exact.Difference != nil) != (spoilt > 0) {
			t.Errorf("with step %d spoilt, got %+v and %v, want %d steps", spoilt, made.Exact, err, steps)
		}
	}
}
