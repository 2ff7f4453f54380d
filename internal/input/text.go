package input

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf16"
)

// MaxFileSize bounds a file, packed or unpacked.
const MaxFileSize = 1 << 30

// ReadText reads a text file however it was saved: gzipped or not, in UTF-8 or
// UTF-16, with or without a byte-order mark, and with any line ends. The result
// has neither a mark nor a carriage return.
func ReadText(path string) (string, error) {
	place := Place{File: path}
	data, err := readFile(path)
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	if err != nil {
		return "", place.Errorf("cannot read the file: %v", err)
	}
	if order, ok := utf16Order(data); ok {
		data = fromUTF16(data, order)
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", place.Errorf("this is not a text file in UTF-8 or UTF-16")
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	// Control-Z ends a file for some DOS programs.
	text = strings.TrimSuffix(text, "\x1a")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > MaxFileSize {
		return nil, errTooLarge
	}
	data, err := readBounded(file)
	if err != nil || !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return readBounded(unpacked)
}

var errTooLarge = errors.New("it holds more than the limit of 1 GiB")

func readBounded(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, errTooLarge
	}
	return data, err
}

// utf16Order goes by the mark or, since every format here starts in ASCII, by a zero in the first pair.
func utf16Order(data []byte) (binary.ByteOrder, bool) {
	switch {
	case len(data) < 2:
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return binary.LittleEndian, true
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return binary.BigEndian, true
	}
	return nil, false
}

// fromUTF16 needs no library, as the simulator imports this package and must build without the network.
func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units)) + strings.Repeat("\ufffd", len(data)%2))
}

// Lines yields the lines of a file that are neither blank nor # comments, trimmed, with their places.
func Lines(file, text string) iter.Seq2[Place, string] {
	return func(yield func(Place, string) bool) {
		at := Place{File: file}
		for line := range strings.Lines(text) {
			at.Line++
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !yield(at, line) {
				return
			}
		}
	}
}

// Excerpt shortens a line for a message.
func Excerpt(line string) string {
	const most = 60
	if len(line) > most {
		return strings.ToValidUTF8(line[:most], "") + "…"
	}
	return line
}
