package main

import (
	"os"
	"runtime"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hopsmith/hopsmith/harness"
	"github.com/hopsmith/hopsmith/internal/input"
)

// scenarioFlags are the flags that change a scenario.
type scenarioFlags struct {
	flags     *pflag.FlagSet
	protocols []string
	seeds     string
	settings  []string
}

func addScenarioFlags(flags *pflag.FlagSet) *scenarioFlags {
	f := &scenarioFlags{flags: flags}
	flags.StringSliceVar(&f.protocols, "protocol", nil, "run these protocols, written `a,b`, in place of the scenario's")
	flags.StringVar(&f.seeds, "seeds", "", "run seeds 1 to `N`")
	flags.StringArrayVar(&f.settings, "set", nil, "set a key of the scenario, written `key=value`; may be repeated")
	return f
}

func (f *scenarioFlags) load(name string) (*harness.Scenario, error) {
	var overrides []harness.Override
	for _, setting := range f.settings {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, input.Errorf("--set %s: write key=value, as in --set mobility.pause=100s", setting)
		}
		overrides = append(overrides, harness.Override{Key: strings.TrimSpace(key), Value: strings.TrimSpace(value), Source: "--set " + setting})
	}
	if f.flags.Changed("protocol") {
		overrides = append(overrides, harness.Override{Key: "protocols", Value: strings.Join(f.protocols, ","), Source: "--protocol"})
	}
	if f.flags.Changed("seeds") {
		overrides = append(overrides, harness.Override{Key: "seeds", Value: f.seeds, Source: "--seeds"})
	}
	return harness.LoadScenario(name, overrides...)
}

// machineFlags are the flags that say where and how things run.
type machineFlags struct {
	options harness.Options
	module  string
}

func addMachineFlags(flags *pflag.FlagSet) *machineFlags {
	f := &machineFlags{}
	flags.IntVar(&f.options.Jobs, "jobs", runtime.GOMAXPROCS(0), "run at most `N` simulations or compilers at once")
	flags.StringVar(&f.options.NS3, "ns3", os.Getenv("HOPSMITH_NS3"), "use the ns-3 that is installed or built in `DIR`; HOPSMITH_NS3 sets it too")
	flags.StringVar(&f.module, "module", "", "build the ns-3 module in `DIR`, in place of the one inside this program")
	return f
}

func (f *machineFlags) addOut(flags *pflag.FlagSet) {
	flags.StringVar(&f.options.Dir, "out", "", "keep the results in `DIR`, and do not repeat the runs that it has")
}

func (f *machineFlags) resolve() (harness.Options, error) {
	options := f.options
	if options.Jobs < 1 {
		return options, input.Errorf("--jobs must be at least 1, not %d", options.Jobs)
	}
	if f.module != "" {
		options.Module = os.DirFS(f.module)
	}
	options.Progress = newProgress()
	return options, nil
}
