package transcript

import (
	"fmt"

	"github.com/hopsmith/hopsmith/internal/event"
	"github.com/hopsmith/hopsmith/sim/internal/rt"
)

// Replayer feeds recorded inputs to protocol code, with no network around it.
type Replayer struct {
	cores    []rt.Core
	recorder *Recorder
	recorded event.Step
}

// NewReplayer returns a replayer whose nodes have not yet started.
func NewReplayer(protocol *rt.Protocol, settings rt.Settings, nodes int) *Replayer {
	r := &Replayer{cores: make([]rt.Core, nodes)}
	r.recorder = NewRecorder(replayHost{r})
	fleet := rt.NewFleet(protocol, protocol.Settings(settings))
	for node := range r.cores {
		fleet.Enlist(&r.cores[node], rt.AddrOf(int32(node)), r.recorder)
	}
	return r
}

// Replay returns the step that the Go code takes on a recorded step's input.
// A fault in the protocol becomes the last output.
func (r *Replayer) Replay(recorded event.Step) (event.Step, error) {
	in, err := parseInput(recorded.Input)
	if err != nil {
		return event.Step{}, err
	}
	if recorded.Node < 0 || int(recorded.Node) >= len(r.cores) {
		return event.Step{}, fmt.Errorf("the transcript names node %d of %d", recorded.Node, len(r.cores))
	}
	in.Now, r.recorded = rt.Duration(recorded.At), recorded
	replayed := recorded
	if err := rt.CatchFault(func() { replayed = r.recorder.Run(&r.cores[recorded.Node], recorded.Node, &in) }); err != nil {
		r.recorder.note("fault %v", err)
		replayed.Outputs = r.recorder.outputs
	}
	return replayed, nil
}

// replayHost ignores every output, and answers questions as the recorded host did.
type replayHost struct{ *Replayer }

// answer returns the rest of the recorded line for the question in hand, or nil if that is another kind of line.
func (h replayHost) answer(kind string) *scanner {
	if position := len(h.recorder.outputs); position < len(h.recorded.Outputs) {
		if s := newScanner(h.recorded.Outputs[position]); s.word() == kind {
			return s
		}
	}
	return nil
}

func (h replayHost) Millijoules() int64 {
	if s := h.answer("energy"); s != nil {
		return int64(s.int())
	}
	return 0
}

func (h replayHost) Reclaim(rt.Addr) []rt.Packet {
	s := h.answer("reclaim")
	if s == nil {
		return nil
	}
	s.addr()
	var packets []rt.Packet
	for len(s.fields) > 0 {
		packets = append(packets, s.packet())
	}
	return packets
}

func (replayHost) Send(rt.Addr, []byte, uint8, rt.Flow) {}
func (replayHost) Forward(rt.Packet, rt.Addr)           {}
func (replayHost) Deliver(rt.Packet)                    {}
func (replayHost) Drop(rt.Packet, rt.Reason)            {}
func (replayHost) WakeAt(rt.Duration)                   {}
func (replayHost) Count(rt.Counter)                     {}
func (replayHost) Transition(int)                       {}
func (replayHost) ReportRoute(_, _ rt.Addr)             {}
