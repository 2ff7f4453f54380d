package movement

import (
	"strings"

	"github.com/hopsmith/hopsmith/internal/input"
)

// parseBonnMotion reads a line of "time x y" triples for each node. Under the mark #3D, each has a z too.
func parseBonnMotion(path, text string) (*File, error) {
	width, form := 3, "time x y"
	if start := strings.TrimSpace(text); strings.EqualFold(start[:min(3, len(start))], "#3D") {
		width, form = 4, "time x y z"
	}
	all := fixes{}
	for place, line := range input.Lines(path, text) {
		node, numbers := len(all), strings.Fields(line)
		if len(numbers)%width != 0 {
			return nil, place.Errorf("this line has %d numbers, but BonnMotion writes groups of %q; a table needs the heading time, node, x, y", len(numbers), form)
		}
		for ; len(numbers) > 0; numbers = numbers[width:] {
			if err := all.add(place, node, numbers[0], numbers[1], numbers[2]); err != nil {
				return nil, err
			}
		}
	}
	return all.file(path)
}
