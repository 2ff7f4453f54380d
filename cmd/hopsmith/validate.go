package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/compare"
	"github.com/hopsmith/hopsmith/harness"
)

var validateVerb = verb{
	name:    "validate",
	args:    []string{"SCENARIO"},
	summary: "Run a scenario in Go and in ns-3, and check that they agree",
	example: "hopsmith validate agreement --protocol dlba-dps --out results",
	define: func(flags *pflag.FlagSet) action {
		scenarioFlags := addScenarioFlags(flags)
		exactOnly := flags.Bool("exact", false, "do only the two exact checks, on at most three seeds")
		machine := addMachineFlags(flags)
		machine.addOut(flags)
		cluster := addClusterFlags(flags)
		asJSON := flags.Bool("json", false, "print a JSON object for each protocol, one a line")

		return func(ctx context.Context, args []string) (string, error) {
			options, err := machine.resolve()
			if err != nil {
				return "", err
			}
			scenario, err := scenarioFlags.load(ctx, args[0])
			if err != nil {
				return "", err
			}
			if err := cluster.apply(ctx, scenario, &options, harness.NS3); err != nil {
				return "", err
			}
			validate := harness.Validate
			if *exactOnly {
				validate = harness.ValidateExactly
			}
			study, err := validate(ctx, scenario, options)
			if err != nil || options.Shares > 0 {
				return "", err
			}
			return conclude(study, options.Dir, *asJSON)
		}
	},
}

func conclude(study *harness.Study, dir string, asJSON bool) (string, error) {
	judgement := compare.Judge(study)
	output := judgement.String()
	if asJSON {
		output = jsonLines(judgement.Protocols)
	}
	if dir != "" {
		path, err := writeReport(study, dir, compare.ReportOptions{})
		if err != nil {
			return output, err
		}
		tell("wrote %s", path)
	}
	if failures := reportFailures(study); judgement.Verdict != compare.Agree {
		return output, errors.Join(failures, errReported)
	}
	return output, nil
}
