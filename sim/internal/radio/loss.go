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

func exactCentiDBm(watts float64) int { return int(math.Round(1000*math.Log10(watts) + 3000)) }

// levels divide the floats from 1 to 2 by their first eight bits of fraction.
var levels = func() (all [256]struct{ inverse, centiDBm float64 }) {
	for i := range all {
		watts := 1 + (float64(i)+0.5)/256
		all[i].inverse, all[i].centiDBm = 1/watts, 1000*math.Log10(watts)+3000
	}
	return all
}()

// centiDBm is exactCentiDBm from a table, whose error is a thousandth of the doubt that it allows for.
func centiDBm(watts float64) int {
	const fraction, bias, doubt = 52, 1023, 1e-3
	bits := math.Float64bits(watts)
	level := &levels[uint8(bits>>(fraction-8))]
	above := math.Float64frombits(bits&(1<<fraction-1)|bias<<fraction)*level.inverse - 1
	estimate := float64(int(bits>>fraction)-bias)*(1000*math.Ln2/math.Ln10) + level.centiDBm + above*(1-above/2)*(1000/math.Ln10)
	if rounded := math.RoundToEven(estimate); math.Abs(estimate-rounded) < 0.5-doubt {
		return int(rounded)
	}
	return exactCentiDBm(watts)
}
