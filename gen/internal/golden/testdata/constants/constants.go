package constants

import spec "github.com/hopsmith/hopsmith/protocolspec"

type Level uint8

const (
	low Level = iota
	high
)

const patience = 250 * spec.Millisecond

func Wait(level Level) spec.Duration {
	if level == low {
		return patience
	}
	return patience * spec.Duration(high+1)
}
