package harness

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/store"
)

// outcome is a task's record, or why it has none.
type outcome struct {
	record
	failure error
}

// carryOut does the tasks in parallel, and gathers them in their own order.
func (s *Scenario) carryOut(ctx context.Context, options Options, tasks []task) (*Study, error) {
	if options.Dir != "" {
		if err := os.MkdirAll(options.Dir, 0o755); err != nil {
			return nil, input.Errorf("cannot keep results in %s: %v", options.Dir, err)
		}
	}
	var (
		mutex sync.Mutex
		done  int
	)
	advance := func(by int) {
		mutex.Lock()
		defer mutex.Unlock()
		if done += by; options.Progress != nil {
			options.Progress("simulating", done, len(tasks))
		}
	}
	advance(0)

	outcomes := make([]outcome, len(tasks))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(max(1, options.Jobs))
	for i, t := range tasks {
		group.Go(func() (err error) {
			if err = running.Err(); err == nil {
				outcomes[i], err = t.expand().obtain(running, options.Dir)
			}
			if err == nil {
				advance(1)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	study := s.gather(tasks, outcomes)
	if options.Dir == "" {
		return study, nil
	}
	return study, store.Save(studyPath(options.Dir), study)
}

// obtain takes the trial's record from dir, or makes it and puts it there. Its
// error ends the campaign; a failed simulation does not.
func (t trial) obtain(ctx context.Context, dir string) (outcome, error) {
	var path string
	if dir != "" {
		key, err := t.key()
		if err != nil {
			return outcome{}, err
		}
		path = filepath.Join(dir, "runs", key+".json")
		if stored := (record{}); store.Load(path, &stored) == nil && stored.Format == resultsFormat {
			return outcome{record: stored}, nil
		}
	}
	made, err := t.perform(ctx)
	made.Format = resultsFormat
	switch {
	case err != nil:
		return outcome{failure: err}, ctx.Err()
	case path != "":
		return outcome{record: made}, store.Save(path, made)
	}
	return outcome{record: made}, nil
}

func (s *Scenario) gather(tasks []task, outcomes []outcome) *Study {
	study := &Study{Format: resultsFormat, Scenario: s.loaded.Name, Config: s.loaded.Text}
	for i, t := range tasks {
		o := outcomes[i]
		if o.failure != nil {
			study.Failures = append(study.Failures, Failure{Case: t.Case, Backend: t.simulator.backend, Error: o.failure.Error(), Repeat: s.repeat(t)})
			continue
		}
		// A stored run may have been made for another point with the same world.
		o.Result.Case = t.Case
		if o.Exact != nil {
			o.Exact.Case = t.Case
			study.Exact = append(study.Exact, *o.Exact)
		}
		if t.check != IdealRadio {
			study.Results = append(study.Results, o.Result)
		}
	}
	return study
}

// repeat is the command line that runs one task's simulation.
func (s *Scenario) repeat(t task) string {
	words := []string{"hopsmith", "run", s.loaded.Name}
	set := func(key string, value any) { words = append(words, "--set", fmt.Sprintf("%s=%v", key, value)) }
	for _, o := range s.overrides {
		if o.Key != "protocols" && o.Key != "seeds" && o.Key != "first_seed" {
			set(o.Key, o.Value)
		}
	}
	for _, setting := range t.Point {
		set(setting.Key, setting.Value)
	}
	if t.radio != "" {
		set("radio.model", t.radio)
	}
	set("first_seed", t.Seed)
	words = append(words, "--seeds", "1", "--protocol", t.Protocol, "--backend", string(t.simulator.backend))
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w./=,-]+$`)

func shellQuote(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
