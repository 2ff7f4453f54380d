package radio

import (
	"time"

	"github.com/hopsmith/hopsmith/internal/world"
)

// transmission is a frame as it leaves its sender.
type transmission struct {
	sender     int32
	start, end time.Duration
	from       world.Point
	gain       float64
}

func (t *transmission) wattsAt(p world.Point) float64 {
	return t.gain * receivedWatts(t.from.SquaredDistance(p))
}

// air knows the frames in progress. Most frames meet no other, so interference
// is worked out from these on demand, and not noted at every listener.
type air struct {
	inProgress []transmission
	// rivals are those that may disturb a receiver of the newest.
	rivals []transmission
	// reachSq is the square of a generous bound on the distance between rivals.
	reachSq float64
}

// findRivals also adds the frame to those in progress.
func (a *air) findRivals(newest *transmission) {
	a.rivals = a.rivals[:0]
	kept := 0
	for i := range a.inProgress {
		t := &a.inProgress[i]
		if t.end <= newest.start {
			continue
		}
		if t.from.SquaredDistance(newest.from) <= a.reachSq {
			a.rivals = append(a.rivals, *t)
		}
		if kept++; kept <= i {
			a.inProgress[kept-1] = *t
		}
	}
	a.inProgress = append(a.inProgress[:kept], *newest)
}

// addInterference gives a receiver the rivals' signals, as strong as they were when they began.
func (m *wifi) addInterference(node int32) {
	r := &m.nodes[node].receiver
	for i := range m.rivals {
		t := &m.rivals[i]
		if watts := t.wattsAt(m.space.Recall(node, t.start)); watts >= m.sensible && t.sender != node {
			r.others = append(r.others, signal{start: t.start, end: t.end, watts: watts, sender: t.sender})
		}
	}
}
