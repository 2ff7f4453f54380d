package movement

import (
	"math/rand/v2"
	"time"

	"github.com/hopsmith/hopsmith/internal/world"
)

// RandomWaypoint is the model in which a node starts anywhere, then again and
// again travels straight to any point at a random speed and pauses there.
type RandomWaypoint struct {
	Corner             world.Point
	Width, Height      float64
	MinSpeed, MaxSpeed float64
	Pause              time.Duration
}

// Track draws one node's track. A longer duration only adds to it.
func (m RandomWaypoint) Track(random *rand.Rand, duration time.Duration) world.Track {
	// The conversions keep a fused multiply-add from making worlds differ between processors.
	anywhere := func() world.Point {
		return world.Point{X: m.Corner.X + float64(random.Float64()*m.Width), Y: m.Corner.Y + float64(random.Float64()*m.Height)}
	}
	anySpeed := func() float64 { return m.MaxSpeed - float64(random.Float64()*(m.MaxSpeed-m.MinSpeed)) }

	track := world.Track{{Point: anywhere()}}
	for m.MaxSpeed > 0 && track[len(track)-1].At < duration {
		track = travel(track, anywhere(), anySpeed())
		if m.Pause > 0 {
			track = haltAt(track, track[len(track)-1].At+m.Pause)
		}
	}
	return track
}
