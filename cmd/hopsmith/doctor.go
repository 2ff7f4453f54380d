package main

import (
	"context"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/sim"
)

var doctorVerb = verb{
	name:    "doctor",
	summary: "Check that each back end works, and say what to install if one does not",
	example: "hopsmith doctor --ns3 ~/ns-3.43",
	define: func(flags *pflag.FlagSet) action {
		machine := addMachineFlags(flags)

		return func(ctx context.Context, _ []string) (string, error) {
			options, err := machine.resolve()
			if err != nil {
				return "", err
			}
			text := fmt.Sprintf("Go back end:   ready, with %d protocols\n", len(sim.Protocols()))
			found, err := harness.CheckNS3(ctx, options)
			if err != nil {
				return text + fmt.Sprintf("ns-3 back end: not ready: %v\n", err), errReported
			}
			return text + fmt.Sprintf("ns-3 back end: ready: %s\n", found), nil
		}
	},
}
