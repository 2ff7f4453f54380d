package input

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./=,-]+$`)

// ShellQuote makes a word safe to paste into a command line.
func ShellQuote(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
