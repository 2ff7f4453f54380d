package rt

import "bytes"

// Decoders is shared by the nodes of one simulation, so that a frame is decoded
// once for all who hear it. That is safe because lists never change.
type Decoders struct{ all []any }

// decoder remembers the last bytes that it read.
type decoder[T any] struct {
	decode func(*Reader) T
	reader Reader
	last   []byte
	value  T
}

// nextDecoder relies on all nodes asking for theirs in the same order.
func nextDecoder[T any](c *Core, decode func(*Reader) T) *decoder[T] {
	if c.decodersUsed == len(c.decoders.all) {
		d := &decoder[T]{decode: decode}
		d.value = decode(&d.reader)
		c.decoders.all = append(c.decoders.all, d)
	}
	c.decodersUsed++
	return c.decoders.all[c.decodersUsed-1].(*decoder[T])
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
