package traffic

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/hopsmith/hopsmith/harness/internal/tcl"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/world"
)

// Read reads a traffic file of ns-2's cbrgen. The flows name nodes by the file's own numbers.
func Read(path string) ([]world.Flow, error) {
	text, err := input.ReadText(path)
	if err != nil {
		return nil, err
	}
	return parse(path, text)
}

// object is an agent or an application of the script.
type object struct {
	name  string
	place input.Place
	class string
	// node is where an agent is attached, or -1.
	node int
	// peer is an application's agent, or the agent to which an agent is connected.
	peer *object
	flow world.Flow
	// started says that a start is scheduled.
	started bool
}

const cbrClass = "application/traffic/cbr"

type script struct {
	byName  map[string]*object
	inOrder []*object
}

func parse(path, text string) ([]world.Flow, error) {
	var commands []tcl.Command
	s := &script{byName: map[string]*object{}}
	for place, line := range input.Lines(path, text) {
		command, err := tcl.Parse(place, line)
		switch {
		case err != nil:
			return nil, err
		case command.Is("set", "", "new", ""):
			if err := s.declare(command); err != nil {
				return nil, err
			}
		case len(command.Words) > 0:
			commands = append(commands, command)
		}
	}
	if err := s.refuseTCP(commands); err != nil {
		return nil, err
	}
	for _, command := range commands {
		if err := s.apply(command); err != nil {
			return nil, err
		}
	}
	flows, err := s.flows()
	if err == nil && len(flows) == 0 {
		err = input.Place{File: path}.Errorf("the file declares no CBR flow")
	}
	return flows, err
}

func (s *script) declare(c tcl.Command) error {
	name := "$" + c.Words[1]
	if earlier := s.byName[name]; earlier != nil {
		return c.Place.Errorf("%s is already declared on line %d", c.Words[1], earlier.place.Line)
	}
	// These are ns-2's defaults: 210 bytes at 448 kb/s.
	flow := world.Flow{Size: 210, Interval: 3750 * time.Microsecond, Stop: world.Never, MaxPackets: math.MaxInt, Place: c.Place}
	s.byName[name] = &object{name: c.Words[1], place: c.Place, class: c.Words[3], node: -1, flow: flow}
	s.inOrder = append(s.inOrder, s.byName[name])
	return nil
}

// refuseTCP names every TCP flow, since leaving them out would change the experiment.
func (s *script) refuseTCP(commands []tcl.Command) error {
	var mistakes input.Mistakes
	const message = "%s is a TCP flow, and scenarios carry only CBR over UDP; remove it, or run cbrgen with -type cbr"
	for _, o := range s.inOrder {
		if strings.HasPrefix(o.class, "agent/tcp") && !strings.HasPrefix(o.class, "agent/tcpsink") {
			mistakes.Addf(o.place, message, o.name)
		}
	}
	for _, c := range commands {
		if len(c.Words) > 4 && c.Words[3] == "create-connection" && strings.HasPrefix(c.Words[4], "tcp") {
			mistakes.Addf(c.Place, message, c.Words[1])
		}
	}
	return mistakes.Err()
}

func (s *script) apply(c tcl.Command) (err error) {
	named := func(word int) *object {
		if found := s.byName[c.Words[word]]; found != nil {
			return found
		}
		err = c.Place.Errorf("%s is not declared", input.Excerpt(c.Words[word]))
		return &object{}
	}
	switch {
	case c.Is("", "attach-agent", "", ""):
		node, nodeError := c.Node(2)
		if nodeError != nil {
			return nodeError
		}
		named(3).node = node
	case c.Is("", "attach-agent", ""):
		named(0).peer = named(2)
	case c.Is("", "connect", "", ""):
		named(2).peer = named(3)
	case c.Is("", "start"):
		application := named(0)
		application.flow.Start, application.started = c.At, true
	case c.Is("", "stop"):
		named(0).flow.Stop = c.At
	case c.Is("", "set", "", "") && !c.Scheduled:
		if o := named(0); o.class == cbrClass {
			return setOption(&o.flow, c)
		}
	default:
		return c.Unknown("a line as cbrgen writes them")
	}
	return err
}

func setOption(flow *world.Flow, c tcl.Command) error {
	option := c.Words[2]
	value, err := c.Number(3, option)
	if err != nil {
		return err
	}
	within := func(low, high float64) error {
		if value < low || value > high {
			return c.Place.Errorf("%s is %g, but must be from %g to %g", option, value, low, high)
		}
		return nil
	}
	switch option {
	case "packetsize_":
		flow.Size, err = int(value), within(1, MaxSize)
	case "interval_":
		flow.Interval, err = time.Duration(math.Round(value*1e9)), within(1e-6, 1e9)
	case "random_":
		flow.Jitter = value != 0
	case "maxpkts_":
		flow.MaxPackets, err = int(value), within(0, 1e15)
	default:
		err = c.Place.Errorf("the CBR option %s is not supported; use packetSize_, interval_, random_ and maxpkts_", input.Excerpt(option))
	}
	return err
}

func (s *script) flows() ([]world.Flow, error) {
	var flows []world.Flow
	for _, o := range s.inOrder {
		switch agent := o.peer; {
		case strings.HasPrefix(o.class, "agent/"):
		case o.class != cbrClass:
			return nil, o.place.Errorf("%s is an %s, and scenarios carry only CBR traffic", o.name, input.Excerpt(o.class))
		case agent == nil || agent.node < 0 || agent.peer == nil || agent.peer.node < 0:
			return nil, o.place.Errorf("%s needs an agent that is attached to a node, and connected to one on another", o.name)
		case agent.node == agent.peer.node:
			return nil, o.place.Errorf("%s sends from node %d to itself", o.name, agent.node)
		case !o.started:
			return nil, o.place.Errorf("%s never starts; is the file cut short?", o.name)
		default:
			o.flow.Source, o.flow.Dest = agent.node, agent.peer.node
			flows = append(flows, o.flow)
		}
	}
	return flows, nil
}

// FormatNS2 writes flows as cbrgen does.
func FormatNS2(flows []world.Flow) []byte {
	var out []byte
	for i, f := range flows {
		line := func(format string, args ...any) {
			out = fmt.Appendf(out, strings.ReplaceAll(format, "(i)", fmt.Sprintf("(%d)", i))+"\n", args...)
		}
		line("set udp_(i) [new Agent/UDP]\n$ns_ attach-agent $node_(%d) $udp_(i)", f.Source)
		line("set null_(i) [new Agent/Null]\n$ns_ attach-agent $node_(%d) $null_(i)", f.Dest)
		line("set cbr_(i) [new Application/Traffic/CBR]\n$cbr_(i) set packetSize_ %d", f.Size)
		line("$cbr_(i) set interval_ %.9f", f.Interval.Seconds())
		line("$cbr_(i) set random_ %d", map[bool]int{true: 1}[f.Jitter])
		line("$cbr_(i) set maxpkts_ %d", min(f.MaxPackets, math.MaxInt32))
		line("$cbr_(i) attach-agent $udp_(i)\n$ns_ connect $udp_(i) $null_(i)")
		line(`$ns_ at %.9f "$cbr_(i) start"`, f.Start.Seconds())
		if f.Stop != world.Never {
			line(`$ns_ at %.9f "$cbr_(i) stop"`, f.Stop.Seconds())
		}
	}
	return out
}
