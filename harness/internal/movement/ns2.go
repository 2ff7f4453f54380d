package movement

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hopsmith/hopsmith/harness/internal/tcl"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/world"
)

// order is one command to a node: to head for a point, or to take on a coordinate at once.
type order struct {
	at    time.Duration
	kind  orderKind
	to    world.Point
	speed float64
}

type orderKind uint8

const (
	headFor orderKind = iota
	setX
	setY
)

// beforeStart is the time of the commands that are not scheduled.
const beforeStart time.Duration = -1

type script struct {
	firstSeen input.Place
	orders    []order
}

// parseNS2 reads the Tcl that setdest, BonnMotion and SUMO write. Lines may come in any order.
func parseNS2(path, text string) (*File, error) {
	scripts := map[int]*script{}
	for place, line := range input.Lines(path, text) {
		command, err := tcl.Parse(place, line)
		if err != nil {
			return nil, err
		}
		if isAboutGod(command.Words) {
			continue
		}
		next, isOrder, err := parseOrder(command)
		if err != nil {
			return nil, err
		}
		id, err := command.Node(0)
		if err != nil {
			return nil, err
		}
		if scripts[id] == nil {
			scripts[id] = &script{firstSeen: place}
		}
		if isOrder {
			scripts[id].orders = append(scripts[id].orders, next)
		}
	}
	file := &File{IDs: slices.Sorted(maps.Keys(scripts))}
	for _, id := range file.IDs {
		track, ok := scripts[id].play()
		if !ok {
			return nil, scripts[id].firstSeen.Errorf("node %d has no starting point; it needs \"set X_\" and \"set Y_\" before it moves", id)
		}
		file.Tracks = append(file.Tracks, track)
	}
	return file, nil
}

// isAboutGod finds the lines for ns-2's oracle of hop counts, which Hopsmith computes itself.
func isAboutGod(words []string) bool {
	return len(words) == 0 || strings.HasPrefix(words[0], "$god") || len(words) > 1 && words[0] == "set" && strings.HasPrefix(words[1], "god")
}

func parseOrder(c tcl.Command) (o order, isOrder bool, err error) {
	if o.at = c.At; !c.Scheduled {
		o.at = beforeStart
	}
	coordinate := func(word int, what string) float64 {
		value, numberError := c.Number(word, what)
		if math.Abs(value) > MaxCoordinate {
			numberError = c.Place.Errorf("%s is %g, beyond the limit of %g m", what, value, MaxCoordinate)
		}
		err = cmp.Or(err, numberError)
		return value
	}
	switch {
	case c.Is("", "set", "x_", ""):
		o.kind, o.to.X = setX, coordinate(3, "x")
	case c.Is("", "set", "y_", ""):
		o.kind, o.to.Y = setY, coordinate(3, "y")
	case c.Is("", "set", "z_", ""):
		// The world is flat.
		coordinate(3, "z")
		return o, false, err
	case c.Is("", "setdest", "", "", ""):
		o.at, o.to, o.speed = c.At, world.Point{X: coordinate(2, "x"), Y: coordinate(3, "y")}, coordinate(4, "the speed")
		if o.speed < 0 {
			err = c.Place.Errorf("the speed is %g, but cannot be negative", o.speed)
		}
	default:
		err = c.Unknown(`$node_(7) set X_ 10.5, or $ns_ at 2.0 "$node_(7) setdest X Y SPEED"`)
	}
	return o, true, err
}

// play follows the orders as ns-2 does: a new one replaces a journey in progress,
// and a speed of 0 stops the node. A node that is first placed in mid-run stands there from the start.
func (s *script) play() (world.Track, bool) {
	slices.SortStableFunc(s.orders, func(a, b order) int {
		// Within an instant, a node is placed before it sets out.
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(min(b.kind, setX), min(a.kind, setX)))
	})
	track, hasX, hasY := world.Track{{}}, false, false
	for _, o := range s.orders {
		at := max(o.at, 0)
		if !hasX || !hasY {
			at = 0
		}
		switch here := track.Position(at); {
		case o.kind == setX:
			track, hasX = Jump(track, at, world.Point{X: o.to.X, Y: here.Y}), true
		case o.kind == setY:
			track, hasY = Jump(track, at, world.Point{X: here.X, Y: o.to.Y}), true
		case !hasX || !hasY:
			return nil, false
		default:
			track = travel(haltAt(track, at), o.to, o.speed)
		}
	}
	return track, hasX && hasY
}

// FormatNS2 writes tracks as ns-2 and ns-3's Ns2MobilityHelper read them.
func FormatNS2(tracks []world.Track) []byte {
	var out []byte
	for node, track := range tracks {
		out = fmt.Appendf(out, "$node_(%d) set X_ %.9f\n", node, track[0].X)
		out = fmt.Appendf(out, "$node_(%d) set Y_ %.9f\n", node, track[0].Y)
		out = fmt.Appendf(out, "$node_(%d) set Z_ 0\n", node)
	}
	for node, track := range tracks {
		for i, to := range track[1:] {
			if from := track[i]; from.Point != to.Point {
				speed := from.Distance(to.Point) / (to.At - from.At).Seconds()
				out = fmt.Appendf(out, "$ns_ at %.9f \"$node_(%d) setdest %.9f %.9f %.12g\"\n", from.At.Seconds(), node, to.X, to.Y, speed)
			}
		}
	}
	return out
}
