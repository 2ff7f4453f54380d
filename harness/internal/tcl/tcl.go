// Package tcl reads the few Tcl commands that ns-2's scenario generators write.
package tcl

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/hopsmith/hopsmith/internal/input"
)

// Command is one line, in lower case and without its quotes and brackets.
type Command struct {
	Place input.Place
	// At is when a command under "$ns_ at" runs. Scheduled tells it from one that runs at once.
	At        time.Duration
	Scheduled bool
	Words     []string
	line      string
}

// Parse splits a line that is neither blank nor a comment.
func Parse(place input.Place, line string) (Command, error) {
	code, _, _ := strings.Cut(line, "#")
	c := Command{Place: place, line: line, Words: strings.FieldsFunc(strings.ToLower(code), func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(`"[]{};\“”`, r)
	})}
	if len(c.Words) < 4 || !strings.HasPrefix(c.Words[0], "$ns") || c.Words[1] != "at" {
		return c, nil
	}
	at, err := c.Seconds(2, "the time")
	c.At, c.Scheduled, c.Words = at, true, c.Words[3:]
	return c, err
}

// Is reports whether the command has these words, where "" stands for any word.
func (c Command) Is(words ...string) bool {
	if len(words) != len(c.Words) {
		return false
	}
	for i, word := range words {
		if word != "" && word != c.Words[i] {
			return false
		}
	}
	return true
}

// Number reads a word as a finite number.
func (c Command) Number(word int, what string) (float64, error) {
	return Number(c.Place, c.Words[word], what)
}

// Seconds reads a word as a time.
func (c Command) Seconds(word int, what string) (time.Duration, error) {
	return Seconds(c.Place, c.Words[word], what)
}

// Node reads a word of the form $node_(7).
func (c Command) Node(word int) (int, error) {
	text, isNode := strings.CutPrefix(c.Words[word], "$node_(")
	text, isClosed := strings.CutSuffix(text, ")")
	id, err := strconv.ParseUint(text, 10, 31)
	if !isNode || !isClosed || err != nil {
		return 0, c.Place.Errorf("%q is not a node; write $node_(7)", input.Excerpt(c.Words[word]))
	}
	return int(id), nil
}

// Unknown is the error for a command that is no part of a format.
func (c Command) Unknown(expected string) error {
	return c.Place.Errorf("cannot read %q; expected %s", input.Excerpt(c.line), expected)
}

// Number reads a finite number.
func Number(place input.Place, text, what string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, place.Errorf("%s is %q, which is not a number such as 12.5", what, input.Excerpt(text))
	}
	return value, nil
}

// latest is far beyond any run, and far from overflow.
const latest = 1e9

// Seconds reads a time that is not negative.
func Seconds(place input.Place, text, what string) (time.Duration, error) {
	seconds, err := Number(place, text, what)
	if err == nil && (seconds < 0 || seconds > latest) {
		err = place.Errorf("%s is %s, but must be from 0 to %g seconds", what, text, latest)
	}
	return time.Duration(math.Round(seconds * 1e9)), err
}
