package rt

import (
	"math"
	"slices"
)

// slabSize spreads one allocation over the headers of many packets.
const slabSize = 512

// headers is the layout of the data header: the layers' parts in the order of the stack.
type headers struct {
	skips  []func(*Reader)
	blank  []byte
	reader Reader
	writer Writer
	slab   []byte
}

// seek returns a reader at the start of one part.
func (h *headers) seek(bytes []byte, part int) *Reader {
	h.reader.reset(bytes)
	for _, skip := range h.skips[:part] {
		skip(&h.reader)
	}
	return &h.reader
}

func (h *headers) areWellFormed(bytes []byte) bool {
	r := h.seek(bytes, len(h.skips))
	return !r.failed && r.bit == 8*len(bytes)
}

func (h *headers) join(before, middle, after []byte) []byte {
	size := len(before) + len(middle) + len(after)
	if size > math.MaxUint8 {
		faultf("a data header of %d bytes does not fit the wire format", size)
	}
	if cap(h.slab) < size {
		h.slab = make([]byte, 0, slabSize)
	}
	joined := append(append(append(h.slab, before...), middle...), after...)
	h.slab = joined[size:]
	return slices.Clip(joined)
}

// Header is one layer's part of every data packet.
type Header[T any] struct {
	all    *headers
	part   int
	encode func(*Writer, T) *Writer
	decode func(*Reader) T
}

// NewHeader adds a part after those of the layers below.
func NewHeader[T any](core *Core, encode func(*Writer, T) *Writer, decode func(*Reader) T) *Header[T] {
	all := &core.headers
	var zero T
	all.blank = append(all.blank, encode(&Writer{}, zero).bytes...)
	all.skips = append(all.skips, func(r *Reader) { decode(r) })
	return &Header[T]{all: all, part: len(all.skips) - 1, encode: encode, decode: decode}
}

// Of returns the packet's part.
func (h *Header[T]) Of(packet Packet) T { return h.decode(h.all.seek(packet.Header, h.part)) }

// With returns the packet with its part replaced.
func (h *Header[T]) With(packet Packet, value T) Packet {
	r := h.all.seek(packet.Header, h.part)
	start := r.bit / 8
	h.decode(r)
	h.all.writer.reset()
	packet.Header = h.all.join(packet.Header[:start], h.encode(&h.all.writer, value).bytes, packet.Header[r.bit/8:])
	return packet
}
