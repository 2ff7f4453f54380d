package harness

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith/internal/browser"
)

func TestATraceNamesTheLinesOfTheDefinition(t *testing.T) {
	s := load(t, "agreement", append(busy, "protocols=dlba-dps")...)
	journey, journeyError := TracePacket(t.Context(), s, 1)
	life, lifeError := TraceNode(t.Context(), s, 3)
	if journeyError != nil || lifeError != nil || !regexp.MustCompile(`(?s)originates packet 1,.*RREP.*forwards packet 1 .*delivers packet 1\n`).MatchString(journey) {
		t.Fatalf("%v, %v\n%s", journeyError, lifeError, journey)
	}
	places := regexp.MustCompile(`(?:runs \w+\.(\w+)|: (\w+) -\w+-> \w+.*?) +(protocolspec/\S+):(\d+)\n`).FindAllStringSubmatch(journey+life, -1)
	for _, place := range places {
		source, err := os.ReadFile(filepath.Join("..", place[3]))
		number, _ := strconv.Atoi(place[4])
		if err != nil || !strings.Contains(strings.Split(string(source), "\n")[number-1], place[1]+place[2]) {
			t.Fatalf("%q points to the wrong line: %v", place[0], err)
		}
	}
	if len(places) < 50 || strings.Count(life, " s  node 3 ") != strings.Count(life, " s  node ") {
		t.Errorf("%d places in:\n%s", len(places), life)
	}
}

func TestThePlaybackWorksOffline(t *testing.T) {
	html, err := Playback(t.Context(), load(t, "agreement", append(busy, "protocols=dlba-dps", "duration=60s")...))
	if err != nil {
		t.Fatal(err)
	}
	page := browser.Open(t, html)
	for _, kind := range []string{"break", "splice", "shortcut"} {
		browser.Evaluate[bool](page, `slider.value = incidents.find(i => i.Kind === "`+kind+`").At + 0.1, slider.dispatchEvent(new Event("input"))`)
		if !browser.Evaluate[bool](page, `["svg .`+kind+`", "svg .route", "li.`+kind+`"].every(selector => document.querySelector(selector))`) {
			t.Errorf("no %s shows", kind)
		}
	}
	const firstNode = `document.querySelector(".node").getAttribute("transform")`
	before := browser.Evaluate[string](page, `slider.value = 0, draw(), button.click(), `+firstNode)
	page.Await(`slider.value > 1 && ` + firstNode + ` !== "` + before + `" && document.querySelectorAll(".node").length === 20`)
}

func TestExportedInputsGiveTheSameRun(t *testing.T) {
	s, dir := load(t, "agreement", append(busy, "protocols=aodv", "radio.model=ideal")...), t.TempDir()
	files := Inputs(s)
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), text, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	again := load(t, "agreement", append(busy, "protocols=aodv", "radio.model=ideal",
		"mobility.file="+filepath.Join(dir, "movement.tcl"), "traffic.file="+filepath.Join(dir, "traffic.tcl"))...)
	want, got := succeeded(t)(Run(t.Context(), s, Go, Options{})).Results[0], succeeded(t)(Run(t.Context(), again, Go, Options{})).Results[0]
	if got.Frames != want.Frames || got.Delivered != want.Delivered || strings.Count(string(files["packets.csv"]), "\n") != want.Sent+1 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
