package front

import (
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/hopsmith/hopsmith/gen/internal/ir"
	"github.com/hopsmith/hopsmith/internal/input"
)

// prelude is on one line, so that the line numbers of a case are its own.
const prelude = `package mine; import (spec "` + SpecPath + `"; "` + SpecPath + `/aodv"); var _ = spec.Protocol("unused", aodv.Layer); `

const plainLayer = `
type Node struct { spec.Host; count int; list []int; table spec.Table[spec.Addr, entry] }
type entry struct { value int }
var Layer = spec.Layer[Node]()
func (n *Node) bump() int { n.count++; return n.count }
`

func lowerSource(source string) (*ir.Program, error) {
	if !strings.Contains(source, "type Node") {
		source += plainLayer
	}
	return lowerFile(prelude + source)
}

func lowerFile(source string) (*ir.Program, error) {
	return Lower(
		Tree{Files: os.DirFS("../../../protocolspec"), ImportPath: SpecPath, Dir: "protocolspec"},
		Tree{Files: fstest.MapFS{"mine.go": {Data: []byte(source)}}, ImportPath: "mine", Dir: "mine"})
}

var wantComment = regexp.MustCompile(`// want (.*)`)

// Each case marks the lines that must be reported with "// want" and a part of the message.
func TestRefusalsSayWhereAndWhatInstead(t *testing.T) {
	cases, err := txtar.ParseFile("testdata/refusals.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases.Files {
		t.Run(c.Name, func(t *testing.T) {
			_, err := lowerSource(string(c.Data))
			if !input.IsMistake(err) {
				t.Fatalf("got %v, want a mistake in the input", err)
			}
			wanted := 0
			for i, line := range strings.Split(string(c.Data), "\n") {
				if match := wantComment.FindStringSubmatch(line); match != nil {
					wanted++
					located := regexp.MustCompile(`(?m)^mine/mine.go:` + strconv.Itoa(i+1) + `:\d+: .*` + regexp.QuoteMeta(match[1]))
					if !located.MatchString(err.Error()) {
						t.Errorf("line %d should be reported with %q; got:\n%v", i+1, match[1], err)
					}
				}
			}
			if wanted == 0 {
				t.Errorf("the case wants nothing; got:\n%v", err)
			}
		})
	}
}

// These cases are accepted. Each marked line gets a warning, and no other line does, in the bundled definitions either.
func TestWarningsSayWhereAndWhy(t *testing.T) {
	cases, err := txtar.ParseFile("testdata/warnings.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases.Files {
		t.Run(c.Name, func(t *testing.T) {
			program, err := lowerSource(string(c.Data))
			if err != nil {
				t.Fatal(err)
			}
			var wanted []string
			for i, line := range strings.Split(string(c.Data), "\n") {
				if match := wantComment.FindStringSubmatch(line); match != nil {
					wanted = append(wanted, `mine/mine.go:`+strconv.Itoa(i+1)+`:\d+: warning: .*`+regexp.QuoteMeta(match[1])+`.*`)
				}
			}
			if got := strings.Join(program.Warnings, "\n"); !regexp.MustCompile("^" + strings.Join(wanted, "\n") + "$").MatchString(got) {
				t.Errorf("got:\n%s", got)
			}
		})
	}
}

func TestOnlyTheLastHeaderMayTakeTheRest(t *testing.T) {
	lower := func(layers string) error {
		source := `package mine; import (spec "` + SpecPath + `"; "` + SpecPath + `/aodv"; "` + SpecPath + `/serial")
			type Node struct{ spec.Host }
			type Trail struct { Hops []uint8 "count:\"rest\"" }
			var trail spec.Header[Trail]
			var Layer = spec.Layer[Node]()
			var A = spec.Protocol("a", aodv.Layer, ` + layers + `)`
		_, err := lowerFile(source)
		return err
	}
	if err := lower("serial.Layer, Layer"); err != nil {
		t.Error(err)
	}
	if err := lower("Layer, serial.Layer"); err == nil || !strings.Contains(err.Error(), "the header of mine would take that of serial") {
		t.Errorf("got %v", err)
	}
}

func TestThePlainLayerIsAccepted(t *testing.T) {
	if _, err := lowerSource("func (n *Node) f() { if n.count > 0 && !(n.count > 9) { x := n.bump(); n.count = x } }\n"); err != nil {
		t.Fatal(err)
	}
}

// The front end must report what it cannot take, whatever go/types lets through.
func FuzzLowerNeverPanics(f *testing.F) {
	cases, err := txtar.ParseFile("testdata/refusals.txtar")
	if err != nil {
		f.Fatal(err)
	}
	for _, c := range cases.Files[:5] {
		f.Add(string(c.Data))
	}
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := lowerSource(source); err != nil && !input.IsMistake(err) {
			t.Fatal(err)
		}
	})
}
