package radio

import "math"

// The papers' radio: ns-2's Lucent WaveLAN card.
const (
	txWatts       = 0.28183829312644537 // 24.5 dBm
	antennaHeight = 1.5
	lightSpeed    = 299792458.0
	wavelength    = lightSpeed / 914e6
	// crossover is the distance beyond which the ray off the ground matters.
	crossover = 4 * math.Pi * antennaHeight * antennaHeight / wavelength
	// nearField is the distance within which nothing is lost.
	nearField = 0.5
)

// receivedWatts is two-ray ground loss, by the square of the distance.
func receivedWatts(squared float64) float64 {
	switch {
	case squared > crossover*crossover:
		return txWatts * antennaHeight * antennaHeight * antennaHeight * antennaHeight / (squared * squared)
	case squared > nearField*nearField:
		return txWatts * wavelength * wavelength / (16 * math.Pi * math.Pi) / squared
	}
	return txWatts
}

func centiDBm(watts float64) int { return int(math.Round(1000*math.Log10(watts) + 3000)) }
