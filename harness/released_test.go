package harness

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

// Release d049d9e stored each of these folders of testdata/released, from the scenario of the same name.
var releasedStudies = []string{"files", "groups", "params"}

// lost lists the values of a decoded document that a later one lacks or has changed. The later one may have more.
func lost(path string, before, after any) (found []string) {
	switch before := before.(type) {
	case map[string]any:
		later, _ := after.(map[string]any)
		for key, value := range before {
			found = append(found, lost(path+"."+key, value, later[key])...)
		}
		return found
	case []any:
		if later, _ := after.([]any); len(later) == len(before) {
			for i := range before {
				found = append(found, lost(fmt.Sprintf("%s[%d]", path, i), before[i], later[i])...)
			}
			return found
		}
	default:
		if before == after {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %v, and is %v", path, before, after)}
}

func requireNothingLost(t *testing.T, decode func([]byte, any) error, before, after []byte) {
	t.Helper()
	var documents [2]map[string]any
	for i, text := range [][]byte{before, after} {
		if err := decode(text, &documents[i]); err != nil || len(documents[i]) == 0 {
			t.Fatalf("%v in %q", err, text)
		}
	}
	for _, difference := range lost("", documents[0], documents[1]) {
		t.Error(difference)
	}
}

func TestReleasedStudiesOpenWhole(t *testing.T) {
	t.Chdir("testdata/released")
	for _, dir := range append(releasedStudies, "../format-1") {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			stored, err := os.ReadFile(studyPath(dir))
			if err != nil {
				t.Fatal(err)
			}
			read, err := json.Marshal(succeeded(t)(LoadStudy(dir)))
			if err != nil {
				t.Fatal(err)
			}
			requireNothingLost(t, json.Unmarshal, stored, read)
		})
	}
}

// A study has its scenario with every default, so a default that changes shows too.
func TestReleasedScenariosMeanWhatTheyDid(t *testing.T) {
	t.Chdir("testdata/released")
	for _, name := range releasedStudies {
		t.Run(name, func(t *testing.T) {
			then := succeeded(t)(LoadStudy(name))
			now := succeeded(t)(Run(t.Context(), load(t, name+".toml"), Go, testOptions()))
			requireNothingLost(t, toml.Unmarshal, []byte(then.Config), []byte(now.Config))
			if got, wanted := packetsSent(now), packetsSent(then); !slices.Equal(got, wanted) {
				t.Errorf("the runs sent\n%v\nand in the release\n%v", got, wanted)
			}
		})
	}
}

// packetsSent depends on the worlds alone, so mending a protocol or the radio leaves it as it was.
func packetsSent(study *Study) (runs []string) {
	for _, result := range study.Results {
		runs = append(runs, fmt.Sprintln(result.Case, result.Sent))
	}
	return runs
}

func TestReleasedBuiltinScenariosStay(t *testing.T) {
	for _, name := range []string{"agreement", "field-100", "hot-spot", "locopt-50", "rbr-100", "short-100", "strip-50"} {
		load(t, name)
	}
}
