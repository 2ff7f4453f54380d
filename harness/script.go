package harness

import (
	"context"

	"github.com/hopsmith/hopsmith/harness/internal/metrics"
	"github.com/hopsmith/hopsmith/harness/internal/script"
	"github.com/hopsmith/hopsmith/sim"
)

// RunScript runs a scripted test, and returns its story: a line for each thing
// that a node did. unmet is the first expectation that fails, if any does.
func RunScript(ctx context.Context, path string, backend Backend, options Options) (story []string, unmet, err error) {
	s, err := script.Read(path, sim.Protocols())
	if err != nil {
		return nil, nil, err
	}
	in, err := simulatorOf(ctx, backend, options)
	if err != nil {
		return nil, nil, err
	}
	told, _, err := play(ctx, s, in)
	return told.Lines, told.Check(), err
}

func play(ctx context.Context, s *script.Script, in simulator) (*script.Story, Metrics, error) {
	story, collector, job := s.NewStory(), metrics.NewCollector(s.Job.World, s.Job.Protocol), s.Job
	job.Events, job.Steps = collector, story.Add
	err := in.run(ctx, job)
	return story, collector.Metrics(), err
}
