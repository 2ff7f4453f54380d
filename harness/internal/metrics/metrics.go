// Package metrics computes a run's figures from its events, whichever simulator they come from.
package metrics

import (
	"encoding/json"
	"math"
)

// Value is a figure that may be undefined, such as the mean delay of no packets.
// It is then NaN, and null in JSON.
type Value float64

// MarshalJSON implements json.Marshaler.
func (v Value) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(v)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(v))
}

// UnmarshalJSON implements json.Unmarshaler.
func (v *Value) UnmarshalJSON(text []byte) error {
	*v = Value(math.NaN())
	return json.Unmarshal(text, (*float64)(v))
}

func ratio[T int | float64](amount T, count int) Value {
	if count == 0 {
		return Value(math.NaN())
	}
	return Value(float64(amount) / float64(count))
}

// Metrics are the figures of one run. docs/results.md defines them.
type Metrics struct {
	Sent          int            `json:"sent"`
	Delivered     int            `json:"delivered"`
	InFlight      int            `json:"in_flight"`
	Drops         map[string]int `json:"drops"`
	PDR           Value          `json:"pdr"`
	DelayMs       Value          `json:"delay_ms"`
	DelayMedianMs Value          `json:"delay_median_ms"`
	Overhead      Value          `json:"overhead"`
	Control       map[string]int `json:"control"`
	Hops          Value          `json:"hops"`
	Stretch       Value          `json:"stretch"`
	LinkBreaks    int            `json:"link_breaks"`
	Discoveries   int            `json:"discoveries"`
	Loops         int            `json:"loops"`
	Frames        int            `json:"frames"`
	Counters      map[string]int `json:"counters"`
	// Transitions has every transition of the protocol, taken or not.
	Transitions map[string]int `json:"transitions"`
}
