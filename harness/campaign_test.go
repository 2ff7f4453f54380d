package harness

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hopsmith/hopsmith/internal/event"
)

func small(t *testing.T, settings ...string) *Scenario {
	t.Helper()
	return load(t, "agreement", append([]string{"duration=10s", "seeds=3"}, settings...)...)
}

func TestJobsDoNotChangeResults(t *testing.T) {
	s := small(t, `sweep.traffic.rate=[1, 8]`)
	one := succeeded(t)(Run(t.Context(), s, Go, Options{Jobs: 1}))
	many := succeeded(t)(Run(t.Context(), s, Go, Options{Jobs: 7}))
	if difference := cmp.Diff(one, many); difference != "" || len(one.Results) != 12 {
		t.Errorf("%d results:\n%s", len(one.Results), difference)
	}
}

// runCounting runs a scenario in Go, unless before returns an error, and says how many simulations began.
func runCounting(ctx context.Context, s *Scenario, dir string, before func(nth int, job event.Job) error) (*Study, int, error) {
	var begun atomic.Int32
	counting := goSimulator()
	counting.run = func(ctx context.Context, job event.Job) error {
		if err := before(int(begun.Add(1)), job); err != nil {
			return err
		}
		return goSimulator().run(ctx, job)
	}
	study, err := s.carryOut(ctx, Options{Dir: dir}, s.runPlan(counting))
	return study, int(begun.Load()), err
}

func always(int, event.Job) error { return nil }

func TestAnInterruptedCampaignResumes(t *testing.T) {
	dir, s := t.TempDir(), small(t)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, _, err := runCounting(ctx, s, dir, func(nth int, _ event.Job) error {
		if nth == 5 {
			interrupt()
		}
		return nil
	})
	stored, _ := filepath.Glob(filepath.Join(dir, "runs", "*"))
	if !errors.Is(err, context.Canceled) || len(stored) != 4 {
		t.Fatalf("got %v, with %d runs stored", err, len(stored))
	}
	if err := os.Truncate(stored[0], 100); err != nil {
		t.Fatal(err)
	}
	resumed, begun, err := runCounting(t.Context(), s, dir, always)
	reloaded := succeeded(t)(LoadStudy(dir))
	unbroken := succeeded(t)(Run(t.Context(), s, Go, Options{}))
	if difference := cmp.Diff(unbroken, resumed) + cmp.Diff(unbroken, reloaded); err != nil || begun != 3 || difference != "" {
		t.Errorf("%d runs were made, want the 2 missing and the 1 damaged: %v\n%s", begun, err, difference)
	}
}

func TestOnlyRunsThatASettingAffectsAreRepeated(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		setting string
		want    int
	}{{"seeds=3", 6}, {"seeds=4", 2}, {"params.dlba.weak_distance=230", 3}, {"mobility.speed=5", 6}, {"radio.rts=false", 6}, {"description=other", 0}} {
		if _, begun, err := runCounting(t.Context(), small(t, step.setting), dir, always); err != nil || begun != step.want {
			t.Errorf("with %s, %d runs were made, want %d: %v", step.setting, begun, step.want, err)
		}
	}
}

func TestAFailedRunIsReportedAndTheOthersGoOn(t *testing.T) {
	study, _, err := runCounting(t.Context(), small(t, `sweep.area=[[900, 300]]`), "", func(_ int, job event.Job) error {
		if job.World.Seed == 2 && job.Protocol.Name == "aodv" {
			return errors.New("out of luck")
		}
		return nil
	})
	if err != nil || len(study.Results) != 5 || len(study.Failures) != 1 {
		t.Fatalf("got %v and %+v", err, study)
	}
	if repeat := study.Failures[0].Repeat; !strings.HasSuffix(repeat, "--set 'area=[900, 300]' --set first_seed=2 --seeds 1 --protocol aodv --backend go") {
		t.Errorf("the command is %s", repeat)
	}
}

// testdata/format-1 was stored by the first release. It must always open.
func TestStoredFormatsStillOpen(t *testing.T) {
	study := succeeded(t)(LoadStudy("testdata/format-1"))
	if len(study.Results) != 8 || len(study.Exact) != 8 || study.Results[0].Sent == 0 || study.Results[7].Point.String() != "mobility.pause=5s" {
		t.Errorf("got %+v", study)
	}
	if points := load(t, "testdata/format-1/scenario.toml").loaded.Points; len(points) != 2 || points[1].Params["aodv.ttl_start"] != 2 {
		t.Errorf("got %+v", points)
	}
}
