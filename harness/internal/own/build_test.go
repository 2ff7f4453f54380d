package own

import (
	"strings"
	"testing"

	"github.com/hopsmith/hopsmith/harness/internal/source"
)

func TestOnlyAnErrorInTheCodeIsCalledHopsmithsFault(t *testing.T) {
	w, err := newWorker(source.Files{"sim/protocols/protocols.go": []byte("package protocols\n\nvar All = missing\n")})
	if err != nil {
		t.Fatal(err)
	}
	if err := w.build(t.Context()); err == nil || !strings.Contains(err.Error(), "Hopsmith's fault") || !strings.Contains(err.Error(), "undefined: missing") {
		t.Errorf("for bad code, got %v", err)
	}
	t.Setenv("GOFLAGS", "-nonsense")
	if err := w.build(t.Context()); err == nil || strings.Contains(err.Error(), "Hopsmith's fault") || !strings.Contains(err.Error(), "-nonsense") {
		t.Errorf("for a bad setting, got %v", err)
	}
}
