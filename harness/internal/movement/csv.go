package movement

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopsmith/hopsmith/internal/input"
)

// columns match the headings of time, node, x and y, which may carry the unit that Hopsmith expects.
var columns = [4]*regexp.Regexp{
	regexp.MustCompile(`(?i)^(time|t)([ _]*[(\[]?s[)\]]?)?$`),
	regexp.MustCompile(`(?i)^(node|id|node[ _]?id)$`),
	regexp.MustCompile(`(?i)^x([ _]*[(\[]?m[)\]]?)?$`),
	regexp.MustCompile(`(?i)^y([ _]*[(\[]?m[)\]]?)?$`),
}

// separatorOf goes by the last row, since a title may hold any punctuation.
func separatorOf(text string) rune {
	text = strings.TrimSpace(text)
	last := text[strings.LastIndexByte(text, '\n')+1:]
	for _, separator := range ";\t" {
		if strings.ContainsRune(last, separator) {
			return separator
		}
	}
	return ','
}

// table knows the layout of the rows, once it has seen a heading or the first row of numbers.
type table struct {
	fixes
	indices  [len(columns)]int
	width    int
	byCommas bool
	// title is the last row before that, which may be a heading with a mistake in it.
	title []string
}

// parseCSV reads rows of time, node, x and y. With a heading, the columns may come in any order, among others.
func parseCSV(path, text string) (*File, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.LazyQuotes = separatorOf(text), -1, true, true
	t := table{fixes: fixes{}, byCommas: reader.Comma == ','}
	for {
		row, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF) && len(t.fixes) == 0:
			return nil, input.Place{File: path}.Errorf("the file places no node; it should be ns-2 or BonnMotion movement, or a table of time, node, x and y")
		case errors.Is(err, io.EOF):
			return t.file(path)
		case err != nil:
			return nil, input.Place{File: path}.Errorf("%v", err)
		}
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
		line, _ := reader.FieldPos(0)
		if err := t.take(input.Place{File: path, Line: line}, row); err != nil {
			return nil, err
		}
	}
}

func filled(row []string) int {
	count := len(row)
	for count > 0 && row[count-1] == "" {
		count--
	}
	return count
}

func withPoint(number string) string {
	if strings.Contains(number, ".") {
		return number
	}
	return strings.Replace(number, ",", ".", 1)
}

var (
	// comment leaves out a spreadsheet's errors, such as #REF!.
	comment        = regexp.MustCompile(`^#(\s|#|$)`)
	maybeThousands = regexp.MustCompile(`^-?[1-9]\d{0,2},\d{3}$`)
)

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(withPoint(cell), 64)
	return err == nil
}

func (t *table) take(place input.Place, row []string) error {
	switch {
	case filled(row) == 0, comment.MatchString(row[0]):
		return nil
	case t.width > 0:
	case filled(row) == 1 || !slices.ContainsFunc(row, isNumber):
		return t.takeHeading(place, row)
	case len(t.title) >= len(columns):
		return place.Errorf("the heading above, %q, must name time, node, x and y, in seconds and metres", input.Excerpt(strings.Join(t.title, ", ")))
	default:
		t.indices, t.width = [...]int{0, 1, 2, 3}, len(columns)
	}
	if filled(row) > t.width {
		return place.Errorf("this row has %d cells, not %d; numbers with decimal commas need quotes, or semicolons between them", filled(row), t.width)
	}
	if len(row) <= slices.Max(t.indices[:]) {
		return place.Errorf("this row has %d cells, and lacks one of time, node, x and y", len(row))
	}
	for _, i := range t.indices {
		if t.byCommas && maybeThousands.MatchString(row[i]) {
			return place.Errorf("the comma in %q may mark decimals or thousands; write a point for decimals, and nothing for thousands", row[i])
		}
	}
	node, err := strconv.Atoi(strings.TrimSuffix(row[t.indices[1]], ".0"))
	if err != nil || node < 0 {
		return place.Errorf("the node is %q, and must be a whole number from 0", input.Excerpt(row[t.indices[1]]))
	}
	return t.add(place, node, withPoint(row[t.indices[0]]), withPoint(row[t.indices[2]]), withPoint(row[t.indices[3]]))
}

func (t *table) takeHeading(place input.Place, row []string) error {
	t.title = slices.Clone(row[:filled(row)])
	for i, column := range columns {
		if t.indices[i] = slices.IndexFunc(row, column.MatchString); t.indices[i] < 0 {
			return nil
		}
		if slices.ContainsFunc(row[t.indices[i]+1:], column.MatchString) {
			return place.Errorf("more than one column could be %q", row[t.indices[i]])
		}
	}
	t.width = filled(row)
	return nil
}
