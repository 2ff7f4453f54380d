package rt

import "bytes"

// decoder remembers the last bytes that it read, so that a frame is decoded once
// for all who hear it. That is safe because lists never change.
type decoder[T any] struct {
	decode func(*Reader) T
	reader Reader
	last   []byte
	value  T
}

func newDecoder[T any](decode func(*Reader) T) *decoder[T] {
	d := &decoder[T]{decode: decode}
	d.value = decode(&d.reader)
	return d
}

// read sets value, and returns the number of bytes that it took, or -1 if they are malformed.
func (d *decoder[T]) read(wire []byte) int {
	if !bytes.Equal(wire, d.last) {
		d.last = append(d.last[:0], wire...)
		d.reader.reset(wire)
		d.value = d.decode(&d.reader)
	}
	if d.reader.failed {
		return -1
	}
	return d.reader.bit / 8
}
