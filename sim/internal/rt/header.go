package rt

import (
	"math"
	"slices"
)

// slabSize spreads one allocation over the headers of many packets.
const slabSize = 512

// headers is the layout of the data header: the layers' parts in the order of the stack.
type headers struct {
	// sizes give the length of the part at the start of some bytes, or -1.
	sizes  []func([]byte) int
	blank  []byte
	writer Writer
	slab   []byte
}

// offset is where a part starts, or -1 if one before it is malformed.
func (h *headers) offset(bytes []byte, part int) int {
	start := 0
	for _, sizeOf := range h.sizes[:part] {
		size := sizeOf(bytes[start:])
		if size < 0 {
			return -1
		}
		start += size
	}
	return start
}

func (h *headers) areWellFormed(bytes []byte) bool {
	return h.offset(bytes, len(h.sizes)) == len(bytes)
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
	all     *headers
	part    int
	encode  func(*Writer, T) *Writer
	decoder *decoder[T]
}

// Init adds the part after those of the layers below.
func (h *Header[T]) Init(core *Core, encode func(*Writer, T) *Writer, decode func(*Reader) T) {
	*h = *Shared(core, func() *Header[T] {
		all, d := &core.fleet.headers, newDecoder(decode)
		var zero T
		all.blank = append(all.blank, encode(&Writer{}, zero).bytes...)
		all.sizes = append(all.sizes, d.read)
		return &Header[T]{all: all, part: len(all.sizes) - 1, encode: encode, decoder: d}
	})
}

// Of returns the packet's part.
func (h *Header[T]) Of(packet Packet) T {
	mustBeReal(packet)
	h.decoder.read(packet.Header[h.all.offset(packet.Header, h.part):])
	return h.decoder.value
}

// With returns the packet with its part replaced.
func (h *Header[T]) With(packet Packet, value T) Packet {
	mustBeReal(packet)
	start := h.all.offset(packet.Header, h.part)
	end := start + h.decoder.read(packet.Header[start:])
	h.all.writer.reset()
	packet.Header = h.all.join(packet.Header[:start], h.encode(&h.all.writer, value).bytes, packet.Header[end:])
	return packet
}
