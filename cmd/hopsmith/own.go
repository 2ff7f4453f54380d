package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/own"
	"github.com/hopsmith/hopsmith/sim"
)

// hasOwn is set by the linker in a program that has a user's protocols compiled in.
var hasOwn string

// ownDir is the value of --from.
var ownDir string

// exitedWith is the status of a program to which this one handed over.
type exitedWith int

func (e exitedWith) Error() string { return fmt.Sprint("exit status ", int(e)) }

func addFromFlag(flags *pflag.FlagSet) {
	flags.StringVar(&ownDir, "from", "", "add the protocols that are defined in `DIR`")
}

// handOver has this whole command run by a program with the protocols in dir.
func handOver(ctx context.Context, dir string) error {
	program, err := own.Build(ctx, dir, "-X main.hasOwn=yes -X github.com/hopsmith/hopsmith/harness.version="+harness.Version())
	if err != nil {
		return err
	}
	command := exec.CommandContext(ctx, program, os.Args[1:]...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	err = command.Run()
	if exit := new(exec.ExitError); errors.As(err, &exit) && exit.Exited() {
		return exitedWith(exit.ExitCode())
	}
	return err
}

var newVerb = verb{
	name:    "new",
	args:    []string{"NAME"},
	summary: "Start a protocol of your own in the folder NAME, with a scripted test",
	example: "hopsmith new mine --extends aodv && hopsmith run strip-50 --from mine --protocol aodv,mine",
	define: func(flags *pflag.FlagSet) action {
		extends := flags.String("extends", "aodv", "build on this `PROTOCOL`")

		return func(_ context.Context, args []string) (string, error) {
			files, err := own.Starter(args[0], *extends, sim.Protocols())
			if err != nil {
				return "", err
			}
			if _, err := os.Lstat(args[0]); err == nil {
				return "", input.Place{File: args[0]}.Errorf("this already exists; choose another name, or move it")
			}
			return writeAll(args[0], files)
		}
	},
}
