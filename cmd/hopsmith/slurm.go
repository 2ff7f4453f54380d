package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/store"
)

// jobScript gets the command as its arguments, so that no name from a user is ever shell code.
const jobScript = `#!/bin/sh
exec "$@" --slurm 0 --jobs "${SLURM_CPUS_PER_TASK:-1}" --share "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
`

// clusterFlags are the flags that split a campaign among machines.
type clusterFlags struct {
	jobs  int
	share string
}

func addClusterFlags(flags *pflag.FlagSet) *clusterFlags {
	f := &clusterFlags{}
	flags.IntVar(&f.jobs, "slurm", 0, "do the runs as a Slurm array of `N` jobs, and wait; --out must be on a shared file system")
	flags.StringVar(&f.share, "share", "", "do only one share of the runs, written `I/N`, as a job of an array does")
	return f
}

// apply restricts the options to a share, or has Slurm fill the folder of results.
func (f *clusterFlags) apply(ctx context.Context, options *harness.Options, needsNS3 bool) error {
	switch {
	case f.jobs == 0 && f.share == "":
		return nil
	case options.Dir == "":
		return input.Errorf("--slurm and --share need --out DIR, where the jobs put their runs")
	case f.jobs < 0:
		return input.Errorf("--slurm must be at least 1, not %d", f.jobs)
	case f.share != "":
		if _, err := fmt.Sscanf(f.share+"\n", "%d/%d\n", &options.Share, &options.Shares); err != nil || options.Share < 1 || options.Share > options.Shares {
			return input.Errorf("--share %s: write I/N, with I from 1 to N", f.share)
		}
		return nil
	}
	if needsNS3 {
		// The jobs then find the build in the cache.
		if _, err := harness.CheckNS3(ctx, *options); err != nil {
			return err
		}
	}
	return submit(ctx, f.jobs, filepath.Join(options.Dir, "slurm"))
}

func submit(ctx context.Context, jobs int, dir string) error {
	script := filepath.Join(dir, "job.sh")
	program, err := os.Executable()
	if err = errors.Join(err, store.WriteFile(script, []byte(jobScript))); err != nil {
		return err
	}
	args := []string{"--wait", fmt.Sprint("--array=1-", jobs), "--job-name=hopsmith", "--output=" + filepath.Join(dir, "%A-%a.log"), "--", script, program}
	sbatch := exec.CommandContext(ctx, "sbatch", append(args, os.Args[1:]...)...)
	sbatch.Stdout, sbatch.Stderr = os.Stderr, os.Stderr
	if err := sbatch.Run(); err != nil {
		return fmt.Errorf("the Slurm jobs did not all finish (%w); their logs are in %s, and the same command does what is missing", err, dir)
	}
	return nil
}
