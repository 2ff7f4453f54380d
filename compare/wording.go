package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hopsmith/hopsmith/harness"
)

// wording says what things are called. The zero value has the names that commands take.
type wording struct {
	labels map[string]string
	// inWords spells keys out.
	inWords bool
	twoSims bool
}

func wordingOf(study *harness.Study) wording {
	backends := distinct(study.Results, func(r harness.Result) string { return string(r.Backend) })
	return wording{labels: study.Labels, inWords: true, twoSims: len(backends) > 1}
}

// Names lists what a study's Labels may have words for: its protocols, its swept keys and their values, and the metrics.
func Names(study *harness.Study) []string {
	groups := groupsOf(study)
	var names []string
	for _, c := range casesOf(study) {
		names = append(names, c.Protocol)
		for _, setting := range c.Point {
			names = append(names, setting.Key, setting.Value)
		}
	}
	for _, m := range slices.Concat(allMetrics, detailsOf(groups)) {
		names = append(names, m.key)
	}
	return distinct(names, strings.ToLower)
}

// plain has a space for each character that a terminal would act on, or XML refuse.
func plain(text string) string {
	return strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) || letter == 0xfffe || letter == 0xffff {
			return ' '
		}
		return letter
	}, text)
}

func (w wording) labelOr(name, otherwise string) string {
	return plain(cmp.Or(w.labels[strings.ToLower(name)], otherwise))
}

func (w wording) protocol(name string) string { return w.labelOr(name, name) }

func (w wording) value(value string) string { return w.labelOr(value, value) }

// group names the simulator if the study has two.
func (w wording) group(g *group) string {
	if w.twoSims {
		return w.protocol(g.protocol) + " (" + backendName(g.backend) + ")"
	}
	return w.protocol(g.protocol)
}

// metric is for an axis.
func (w wording) metric(m metric) string { return w.labelOr(m.key, axisLabel(m)) }

// heading is for a column, and has only a short unit.
func (w wording) heading(m metric) string {
	heading := strings.TrimPrefix(m.label, "dropped as ")
	if m.unit != "" && len(m.unit) <= len("ms") || m.unit == points {
		heading += ", " + m.unit
	}
	return w.labelOr(m.key, heading)
}

const points = "points"

// asDifference has the unit of a difference in the metric, for its name alone.
func (m metric) asDifference() metric {
	if m.unit == "%" {
		m.unit = points
	}
	return m
}

// keyWords are those of the keys whose own would not do. A group's keys go without their table.
var keyWords = map[string]string{
	"nodes": "number of nodes", "area": "area (m)", "warm_up": "warm-up",
	"mobility.model": "mobility model", "mobility.file": "movement file", "mobility.speed": "speed (m/s)", "mobility.pause": "pause time",
	"mobility.step": "time between turns", "mobility.distance": "distance between turns (m)", "mobility.alpha": "Gauss-Markov alpha",
	"mobility.pitch": "pitch (rad)", "mobility.speed_deviation": "deviation of speed (m/s)", "mobility.spacing": "spacing (m)",
	"mobility.direction_deviation": "deviation of direction (rad)", "mobility.pitch_deviation": "deviation of pitch (rad)",
	"traffic.flows": "number of flows", "traffic.size": "packet size (bytes)", "traffic.rate": "rate of each flow (packets/s)",
	"radio.rts": "RTS", "radio.rate": "data rate (Mb/s)", "radio.broadcast_rate": "broadcast rate (Mb/s)", "radio.control_rate": "control rate (Mb/s)",
	"radio.power": "transmit power (dBm)", "radio.frequency": "frequency (MHz)", "radio.loss": "loss model", "radio.exponent": "path-loss exponent",
	"radio.reference_loss": "reference loss (dB)", "radio.threshold": "reception threshold (dBm)", "radio.range": "radio range (m)",
	"radio.sense_range": "sensing range (m)", "radio.fading": "fading",
	"energy.battery": "battery (J)", "energy.transmit": "draw when transmitting (W)", "energy.receive": "draw when receiving (W)",
	"energy.idle": "draw when idle (W)", "energy.transmit_floor": "least draw when transmitting (W)",
}

func spellOut(key string) string {
	switch parts := strings.SplitN(key, ".", 3); {
	case keyWords[key] != "":
		return keyWords[key]
	case len(parts) == 3 && parts[0] == "params":
		return parts[1] + ": " + spellOut(parts[2])
	case len(parts) == 3 && parts[0] == "groups":
		return parts[1] + ": " + cmp.Or(keyWords["mobility."+parts[2]], keyWords["energy."+parts[2]], spellOut(parts[2]))
	}
	return strings.NewReplacer(".", " ", "_", " ").Replace(key)
}

// axis names a swept key. If its steps are times, they are drawn in seconds.
func (w wording) axis(key string, steps []string) string {
	if !w.inWords {
		return key
	}
	_, unit := numbersOf(steps)
	return w.labelOr(key, spellOut(key)+unit)
}

func (w wording) point(point harness.Point) string {
	parts := make([]string, len(point))
	for i, setting := range point {
		parts[i] = w.axis(setting.Key, nil) + " = " + w.value(setting.Value)
	}
	return strings.Join(parts, ", ")
}

func (w wording) pointHeads(groups []*group) (heads []string) {
	if len(groups) > 0 {
		for i, setting := range groups[0].point {
			heads = append(heads, w.axis(setting.Key, distinct(groups, func(g *group) string { return g.point[i].Value })))
		}
	}
	return heads
}

func (w wording) pointCells(point harness.Point) (cells []string) {
	for _, setting := range point {
		cell := setting.Value
		if seconds, unit := numbersOf([]string{cell}); w.inWords && unit != "" {
			cell = cellOf(seconds[0])
		}
		cells = append(cells, w.labelOr(setting.Value, cell))
	}
	return cells
}

// cautions are what a reader of the means must know.
func (w wording) cautions(groups []*group) []string {
	return append(w.oracleNotes(groups), w.starvationNotes(groups)...)
}

// oracleNotes has a sentence for each protocol that used one.
func (w wording) oracleNotes(groups []*group) []string {
	told := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return len(g.oracles()) == 0 })
	return distinct(told, func(g *group) string {
		return fmt.Sprintf("%s used an oracle for %s, which a real node would not have.", w.protocol(g.protocol), strings.Join(g.oracles(), " and "))
	})
}
