package scenario

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/hopsmith/hopsmith/harness/internal/movement"
	"github.com/hopsmith/hopsmith/harness/internal/traffic"
	"github.com/hopsmith/hopsmith/internal/input"
	"github.com/hopsmith/hopsmith/internal/world"
)

// Setting is the value of a swept key, as the scenario writes it.
type Setting struct {
	Key, Value string
}

// Point is a checked configuration with its files read. With a seed, it makes a world.
type Point struct {
	Config
	Swept []Setting

	movement *movement.File
	flows    []traffic.Flow

	file   string
	keys   []key
	places map[string]input.Place
}

// World expands the point for one seed.
func (p *Point) World(seed uint64) *world.World {
	return &world.World{
		Seed:     seed,
		Duration: p.Duration,
		Radio:    p.Radio,
		Tracks:   p.tracks(seed),
		Packets:  traffic.Packets(p.Flows(seed), seed, p.Duration-p.Traffic.QuietEnd),
	}
}

func (p *Point) tracks(seed uint64) []world.Track {
	if p.movement != nil {
		return p.movement.Tracks
	}
	model := movement.RandomWaypoint{Width: p.Area[0], Height: p.Area[1], Pause: p.Mobility.Pause}
	if p.Mobility.Model != static {
		model.MinSpeed, model.MaxSpeed = p.Mobility.Speed[0], p.Mobility.Speed[1]
	}
	tracks := make([]world.Track, p.Nodes)
	for node := range tracks {
		tracks[node] = model.Track(world.Random(seed, world.Movement, node), p.Duration)
	}
	return tracks
}

// Flows is the traffic for one seed.
func (p *Point) Flows(seed uint64) []traffic.Flow {
	if p.flows != nil {
		return p.flows
	}
	return traffic.Random{
		Flows:       p.Traffic.Flows,
		Template:    p.template(),
		StartWithin: min(p.Traffic.StartWithin, (p.Duration-p.Traffic.Start-p.Traffic.QuietEnd)/2),
	}.Draw(seed, p.Nodes)
}

func (p *Point) template() traffic.Flow {
	return traffic.Flow{
		Size:       p.Traffic.Size,
		Interval:   time.Duration(math.Round(1e9 / p.Traffic.Rate)),
		Jitter:     p.Traffic.Jitter,
		Start:      p.Traffic.Start,
		Stop:       traffic.Never,
		MaxPackets: math.MaxInt,
	}
}

// isOverriddenByFile reports whether a movement or traffic file leaves a key without effect.
func (p *Point) isOverriddenByFile(name string) bool {
	switch {
	case strings.HasSuffix(name, ".file"), name == "traffic.quiet_end":
		return false
	case strings.HasPrefix(name, "mobility."), name == "area":
		return p.Mobility.File != ""
	}
	return strings.HasPrefix(name, "traffic.") && p.Traffic.File != ""
}

// placeOf is where the first of some keys that the user set was set.
func (p *Point) placeOf(names ...string) input.Place {
	for _, name := range names {
		if place, ok := p.places[name]; ok {
			return place
		}
	}
	return input.Place{File: p.file}
}

// files reads each input file once, however many points use it.
type files struct {
	movements map[string]*movement.File
	traffic   map[string][]traffic.Flow
	err       error
}

func newFiles() *files {
	return &files{movements: map[string]*movement.File{}, traffic: map[string][]traffic.Flow{}}
}

func cached[T any](f *files, cache map[string]T, path string, named input.Place, read func(string) (T, error)) T {
	if _, done := cache[path]; !done && path != "" {
		value, err := read(path)
		if mistake := (input.Mistake{}); errors.As(err, &mistake) && mistake.Place.Line == 0 {
			// With no line of its own to point to, the error points to the line that names the file.
			err = named.Errorf("%v", err)
		}
		cache[path], f.err = value, errors.Join(f.err, err)
	}
	return cache[path]
}

// prepare reads a point's files, and checks the keys against each other.
func (l *loader) prepare(p *Point) {
	p.movement = cached(l.files, l.files.movements, p.Mobility.File, p.placeOf("mobility.file"), movement.Read)
	flows := cached(l.files, l.files.traffic, p.Traffic.File, p.placeOf("traffic.file"), traffic.Read)
	if l.files.err != nil {
		return
	}
	for _, swept := range p.Swept {
		if p.isOverriddenByFile(swept.Key) {
			l.mistakes.Addf(p.placeOf(swept.Key), "sweeping %s changes nothing, because a file takes its place", swept.Key)
		}
	}
	l.fitNodes(p)
	l.mapFlows(p, flows)
	l.checkAmounts(p)

	if _, isSet := p.places["radio.sense_range"]; !isSet {
		p.Radio.SenseRange = math.Round(senseFactor*p.Radio.Range*1000) / 1000
	} else if p.Radio.SenseRange < p.Radio.Range {
		l.mistakes.Addf(p.placeOf("radio.sense_range"), "radio.sense_range must be at least radio.range, which is %g", p.Radio.Range)
	}
}

func (l *loader) fitNodes(p *Point) {
	if p.movement == nil {
		return
	}
	count := len(p.movement.IDs)
	switch place, isSet := p.places["nodes"]; {
	case isSet && p.Nodes != count:
		l.mistakes.Addf(place, "nodes is %d, but %s moves %d; leave the key out", p.Nodes, p.Mobility.File, count)
	case count < 2 || count > maxNodes:
		l.mistakes.Addf(p.placeOf("mobility.file"), "%s moves %d nodes, and a scenario needs from 2 to %d", p.Mobility.File, count, maxNodes)
	}
	p.Nodes = count
}

// mapFlows turns a traffic file's node numbers, which are those of any movement file, into indices.
func (l *loader) mapFlows(p *Point, flows []traffic.Flow) {
	index := func(flow traffic.Flow, id int) int {
		first, last, found := 0, p.Nodes-1, id < p.Nodes
		position := id
		if p.movement != nil {
			ids := p.movement.IDs
			first, last = ids[0], ids[len(ids)-1]
			position, found = slices.BinarySearch(ids, id)
		}
		if !found {
			l.mistakes.Addf(flow.Place, "this flow names node %d, which is not among the scenario's %d nodes, numbered %d to %d", id, p.Nodes, first, last)
		}
		return position
	}
	for _, flow := range flows {
		flow.Source, flow.Dest = index(flow, flow.Source), index(flow, flow.Dest)
		p.flows = append(p.flows, flow)
	}
}

func (l *loader) checkAmounts(p *Point) {
	packets := 0.0
	for _, flow := range p.flows {
		packets += flow.Expected(p.Duration)
	}
	if p.flows == nil {
		packets = float64(p.Traffic.Flows) * p.template().Expected(p.Duration)
		if pairs := p.Nodes * (p.Nodes - 1); p.Traffic.Flows > pairs {
			l.mistakes.Addf(p.placeOf("traffic.flows", "nodes"), "%d nodes allow only %d different flows, and traffic.flows is %d", p.Nodes, pairs, p.Traffic.Flows)
		}
	}
	if packets > maxPackets {
		l.mistakes.Addf(p.placeOf("traffic.file", "traffic.rate", "duration", "traffic.flows"), "a run would send %.3g packets, and the limit is %d", packets, maxPackets)
	}
	if p.Traffic.Start+p.Traffic.QuietEnd >= p.Duration {
		l.mistakes.Addf(p.placeOf("traffic.start", "traffic.quiet_end"), "traffic.start and traffic.quiet_end together must be shorter than the duration")
	}
	if p.movement == nil && p.Mobility.Model != static {
		// A journey averages at least a third of the longer side.
		journey := max(p.Area[0], p.Area[1])/3/p.Mobility.Speed[1] + p.Mobility.Pause.Seconds()
		if waypoints := float64(p.Nodes) * p.Duration.Seconds() / journey; waypoints > maxWaypoints {
			l.mistakes.Addf(p.placeOf("mobility.speed", "area", "duration", "nodes"), "a run would have about %.3g waypoints, and the limit is %d", waypoints, maxWaypoints)
		}
	}
}
