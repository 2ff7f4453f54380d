package rt

import (
	"math"
	"slices"
)

// slabSize spreads one allocation over the headers of many packets.
const slabSize = 512

// headers is the layout of the data header: the layers' parts in the order of the stack.
type headers struct {
	// readers decode the part at the start of some bytes, and give its length, or -1.
	readers []func([]byte) int
	blank   []byte
	writer  Writer
	slab    []byte

	// decoded is the header that the readers last saw, and ends has the end of each of its parts.
	decoded []byte
	ends    []int
}

// decode reports whether a header is well-formed. Its bytes never change, so their address tells if it is the last one again.
func (h *headers) decode(bytes []byte) bool {
	return len(bytes) > 0 && len(bytes) == len(h.decoded) && &bytes[0] == &h.decoded[0] || h.decodeAnew(bytes)
}

func (h *headers) decodeAnew(bytes []byte) bool {
	h.decoded, h.ends = nil, h.ends[:0]
	end := 0
	for _, read := range h.readers {
		size := read(bytes[end:])
		if size < 0 {
			return false
		}
		end += size
		h.ends = append(h.ends, end)
	}
	if end == len(bytes) {
		h.decoded = bytes
	}
	return end == len(bytes)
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
		all.readers = append(all.readers, d.read)
		return &Header[T]{all: all, part: len(all.readers) - 1, encode: encode, decoder: d}
	})
}

// Of returns the packet's part.
func (h *Header[T]) Of(packet Packet) T {
	mustBeReal(packet.ID)
	h.all.decode(packet.Header)
	return h.decoder.value
}

// With returns the packet with its part replaced.
func (h *Header[T]) With(packet Packet, value T) Packet {
	mustBeReal(packet.ID)
	h.all.decode(packet.Header)
	start, end := 0, h.all.ends[h.part]
	if h.part > 0 {
		start = h.all.ends[h.part-1]
	}
	h.all.writer.reset()
	packet.Header = h.all.join(packet.Header[:start], h.encode(&h.all.writer, value).bytes, packet.Header[end:])
	return packet
}
