package main

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/compare"
	"github.com/hopsmith/hopsmith/harness"
)

var runVerb = verb{
	name:    "run",
	args:    []string{"SCENARIO"},
	summary: "Simulate a scenario, which is a TOML file or a built-in one",
	example: "hopsmith run field-100 --protocol aodv,dlba-dps --set mobility.pause=100s --out results",
	define: func(flags *pflag.FlagSet) action {
		scenarioFlags := addScenarioFlags(flags)
		backend := flags.String("backend", string(harness.Go), "simulate in `go|ns3`")
		machine := addMachineFlags(flags)
		machine.addOut(flags)
		flags.StringVar(&machine.options.Pcap, "pcap", "", "write a capture of each run's IP packets in `DIR`")
		cluster := addClusterFlags(flags)
		asJSON := flags.Bool("json", false, "print a JSON object for each run, one a line")

		return func(ctx context.Context, args []string) (string, error) {
			options, err := machine.resolve()
			if err != nil {
				return "", err
			}
			scenario, err := scenarioFlags.load(ctx, args[0])
			if err != nil {
				return "", err
			}
			if err := cluster.apply(ctx, scenario, &options, harness.Backend(*backend)); err != nil {
				return "", err
			}
			study, err := harness.Run(ctx, scenario, harness.Backend(*backend), options)
			if err != nil || options.Shares > 0 {
				// The command that gathers the shares tries a failed run again, and reports it.
				return "", err
			}
			if *asJSON {
				return jsonLines(study.Results), reportFailures(study)
			}
			return compare.Summary(study), reportFailures(study)
		}
	},
}

func jsonLines[T any](items []T) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for _, item := range items {
		if err := encoder.Encode(item); err != nil {
			panic(err)
		}
	}
	return out.String()
}

// reportFailures tells of lost packets too, which are no error.
func reportFailures(study *harness.Study) error {
	warnOfLosses(study.Results)
	for _, failure := range study.Failures {
		tell("a run failed: %s\n  to repeat it: %s", failure.Error, failure.Repeat)
	}
	if len(study.Failures) > 0 {
		return errReported
	}
	return nil
}
