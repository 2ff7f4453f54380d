//go:build full && linux

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

// cost is what one command took, as a process of its own.
type cost struct {
	seconds, mebibytes float64
	frames, requests   float64
}

func (c cost) perFrame() float64 { return c.seconds / c.frames }

// load is the arguments of hopsmith run.
type load []string

func (l load) with(settings ...string) load {
	for _, setting := range settings {
		l = append(slices.Clip(l), "--set", setting)
	}
	return l
}

var field = load{"field-100", "--protocol=aodv", "--jobs=1"}

const roundCount = 5

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

type meter struct {
	*testing.B
	program string
}

func newMeter(b *testing.B) meter {
	program := filepath.Join(b.TempDir(), "hopsmith")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return meter{b, program}
}

func (m meter) command(l load) *exec.Cmd {
	command := exec.CommandContext(m.Context(), m.program, append([]string{"run", "--json"}, l...)...)
	if slices.Contains(l, "--jobs=1") {
		command.Env = append(command.Environ(), "GOMAXPROCS=1")
	}
	return command
}

func (m meter) run(l load) cost {
	command := m.command(l)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	start := time.Now()
	output, err := command.Output()
	if err != nil {
		m.Fatalf("%v: %s", err, &complaints)
	}
	c := cost{seconds: time.Since(start).Seconds(), mebibytes: float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
	for line := range bytes.Lines(output) {
		var run struct {
			Frames  float64
			Control struct{ RREQ float64 }
		}
		if err := json.Unmarshal(line, &run); err != nil {
			m.Fatal(err)
		}
		c.frames, c.requests = c.frames+run.Frames, c.requests+run.Control.RREQ
	}
	m.ReportMetric(0, "ns/op")
	return c
}

// together returns the seconds until all the loads are done.
func (m meter) together(loads ...load) float64 {
	var group errgroup.Group
	start := time.Now()
	for _, l := range loads {
		group.Go(m.command(l).Run)
	}
	if err := group.Wait(); err != nil {
		m.Fatal(err)
	}
	return time.Since(start).Seconds()
}

// compare has two loads take turns, since a machine's speed drifts. It returns the round whose ratio of times is the median.
func (m meter) compare(first, second load) (ofFirst, ofSecond cost) {
	var rounds [][2]cost
	for m.Loop() {
		for range roundCount {
			rounds = append(rounds, [2]cost{m.run(first), m.run(second)})
		}
	}
	slices.SortFunc(rounds, func(a, b [2]cost) int { return cmp.Compare(a[0].seconds/a[1].seconds, b[0].seconds/b[1].seconds) })
	return rounds[len(rounds)/2][0], rounds[len(rounds)/2][1]
}

// square has field-100's density.
func square(nodes int) load {
	side := math.Round(math.Sqrt(2200 * 600 * float64(nodes) / 100))
	return field.with(fmt.Sprint("nodes=", nodes), fmt.Sprintf("area=[%g, %g]", side, side), "duration=100s")
}

// fields is copies of field-100 in one world, just out of each other's reach.
func (m meter) fields(count int) load {
	const pitch = 1200
	var groups, flows string
	for i := range count {
		groups += fmt.Sprintf("f%d = {nodes = 100, region = [0, %d, 2200, %d]}\n", i, i*pitch, i*pitch+600)
		flows += fmt.Sprintf("['f%d', 'f%[1]d', 10],", i)
	}
	text := fmt.Appendf(nil, "area = [2200, %d]\nduration = '100s'\n[traffic]\nsize = 64\nrate = 3\nbetween = [%s]\n[groups]\n%s", count*pitch, flows, groups)
	path := filepath.Join(m.TempDir(), "fields.toml")
	if err := os.WriteFile(path, text, 0o644); err != nil {
		m.Fatal(err)
	}
	return load{path, "--jobs=1"}
}

// Ten fields make the same kinds of frame as one, so they show what size alone costs.
// In one square, routes are longer and floods go further, so more frames are broadcasts that every neighbour handles.
func BenchmarkTenTimesTheNodes(b *testing.B) {
	measure := func(m meter, hundred, thousand load) {
		small, large := m.compare(hundred.with("seeds=10"), thousand.with("seeds=1"))
		m.ReportMetric(large.perFrame()/small.perFrame(), "×time/frame")
		m.ReportMetric(100*small.requests/small.frames, "%RREQ-at-100")
		m.ReportMetric(100*large.requests/large.frames, "%RREQ-at-1000")
	}
	b.Run("ten-fields", func(b *testing.B) {
		m := newMeter(b)
		measure(m, m.fields(1), m.fields(10))
	})
	b.Run("one-square", func(b *testing.B) { measure(newMeter(b), square(100), square(1000)) })
}

// With few packets, routes expire between them, and 100 nodes flood about as much as a square of 1,000.
func BenchmarkMostlyFloods(b *testing.B) {
	hundred := square(100).with("seeds=20")
	usual, flooded := newMeter(b).compare(hundred, hundred.with("traffic.rate=0.2"))
	b.ReportMetric(flooded.perFrame()/usual.perFrame(), "×time/frame")
	b.ReportMetric(100*flooded.requests/flooded.frames, "%RREQ")
}

func BenchmarkTenThousandNodes(b *testing.B) {
	m := newMeter(b)
	for b.Loop() {
		c := m.run(square(10_000).with("seeds=1", "traffic.flows=100"))
		b.ReportMetric(c.mebibytes, "MiB")
		b.ReportMetric(c.seconds, "s")
	}
}

func BenchmarkTenTimesTheDuration(b *testing.B) {
	short, long := newMeter(b).compare(field.with("seeds=1", "duration=500s"), field.with("seeds=1", "duration=5000s"))
	b.ReportMetric(long.seconds/short.seconds, "×time")
	b.ReportMetric(long.frames/short.frames, "×frames")
	b.ReportMetric(long.mebibytes/short.mebibytes, "×memory")
}

// Two cores are seldom twice one. Two processes, which share nothing and have half the seeds each, show what the machine allows.
func BenchmarkTwoJobs(b *testing.B) {
	m, campaign := newMeter(b), load{"field-100", "--protocol=aodv", "--seeds=20"}
	var byJobs, byProcesses []float64
	for b.Loop() {
		for range roundCount {
			jobs := m.run(append(campaign, "--jobs=2"))
			one := m.run(append(campaign, "--jobs=1"))
			processes := m.together(field.with("seeds=10"), field.with("seeds=10", "first_seed=11"))
			byJobs, byProcesses = append(byJobs, one.seconds/jobs.seconds), append(byProcesses, one.seconds/processes)
		}
	}
	b.ReportMetric(median(byJobs), "×one-job")
	b.ReportMetric(median(byProcesses), "×as-processes")
}

// The run lasts an instant, so its time is all that comes before and after the simulation.
func BenchmarkNS3Start(b *testing.B) {
	m, instant := newMeter(b), field.with("seeds=1", "duration=1ms")
	inGo, inNS3 := m.compare(instant, append(instant, "--backend=ns3"))
	b.ReportMetric(inNS3.seconds, "s")
	b.ReportMetric(inNS3.seconds/inGo.seconds, "×Go")
}
