package gen

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheIndexHasEveryFolderInItsFamily(t *testing.T) {
	index := string(generate(t)["protocolspec/README.md"])
	entries, err := os.ReadDir("../protocolspec")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if n := strings.Count(index, "]("+entry.Name()+")"); entry.IsDir() && n != 1 {
			t.Errorf("the index links to %s %d times", entry.Name(), n)
		}
	}
	for heading, row := range map[string]string{
		"The `aodv` family":   `\(dlba\) \| Dynamic Link Breaking Avoidance.* \| .*.lant.* \| .dlba., .dlba-dps.`,
		"The `dsr` family":    `\(dsrshort\) .* \| .dsr. \| .dsr-short.`,
		"Layers for any base": `\(ranging\) \| Relates the length`,
		"Libraries":           `\(numeric\) .*.rbr.`,
	} {
		_, section, _ := strings.Cut(index, "## "+heading)
		if section, _, _ = strings.Cut(section, "\n## "); !regexp.MustCompile(row).MatchString(section) {
			t.Errorf("under %s, no row matches %s", heading, row)
		}
	}
}
