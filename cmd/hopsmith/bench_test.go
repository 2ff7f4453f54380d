//go:build full && linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// cost is what one command took, as a process of its own.
type cost struct {
	seconds, mebibytes, frames float64
}

func (c cost) perFrame() float64 { return c.seconds / c.frames }

// meter builds the program, and returns a function that measures hopsmith run field-100 with aodv.
func meter(b *testing.B) func(jobs int, settings ...string) cost {
	program := filepath.Join(b.TempDir(), "hopsmith")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return func(jobs int, settings ...string) cost {
		command := exec.CommandContext(b.Context(), program, "run", "field-100", "--protocol=aodv", "--json", fmt.Sprint("--jobs=", jobs))
		for _, setting := range settings {
			command.Args = append(command.Args, "--set", setting)
		}
		command.Env = append(command.Environ(), fmt.Sprint("GOMAXPROCS=", jobs))
		start := time.Now()
		output, err := command.Output()
		if err != nil {
			b.Fatal(err)
		}
		c := cost{seconds: time.Since(start).Seconds(), mebibytes: float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024}
		for line := range bytes.Lines(output) {
			var run struct{ Frames float64 }
			if err := json.Unmarshal(line, &run); err != nil {
				b.Fatal(err)
			}
			c.frames += run.Frames
		}
		b.ReportMetric(0, "ns/op")
		return c
	}
}

// square has field-100's density.
func square(nodes int, more ...string) []string {
	side := math.Round(math.Sqrt(2200 * 600 * float64(nodes) / 100))
	return append(more, fmt.Sprint("nodes=", nodes), fmt.Sprintf("area=[%g, %g]", side, side), "duration=100s")
}

func BenchmarkTenTimesTheNodes(b *testing.B) {
	run := meter(b)
	for b.Loop() {
		small, large := run(1, square(100, "seeds=10")...), run(1, square(1000, "seeds=1")...)
		b.ReportMetric(large.perFrame()/small.perFrame(), "×time/frame")
	}
}

func BenchmarkTenThousandNodes(b *testing.B) {
	run := meter(b)
	for b.Loop() {
		c := run(1, square(10_000, "seeds=1", "traffic.flows=100")...)
		b.ReportMetric(c.mebibytes, "MiB")
		b.ReportMetric(c.seconds, "s")
	}
}

func BenchmarkTenTimesTheDuration(b *testing.B) {
	run := meter(b)
	for b.Loop() {
		short, long := run(1, "seeds=2", "duration=500s"), run(1, "seeds=2", "duration=5000s")
		b.ReportMetric(long.seconds/short.seconds, "×time")
		b.ReportMetric(long.mebibytes/short.mebibytes, "×memory")
	}
}

func BenchmarkTwoJobs(b *testing.B) {
	run := meter(b)
	for b.Loop() {
		b.ReportMetric(run(1, "seeds=12").seconds/run(2, "seeds=12").seconds, "×one-job")
	}
}
