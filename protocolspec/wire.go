package protocolspec

// Message makes the struct that embeds it a control message. The tag gives the
// first byte on the wire and the name in results:
//
//	spec.Message `type:"1" name:"RREQ"`
//
// The other fields follow in order, most significant bit first. A bool is one
// bit. An integer has its own width, or that of a `bits:"5"` tag. A struct is
// its fields. A list is a byte that counts its items, then the items. A field
// named _ is sent as zero and ignored on arrival.
//
// Three more tags serve formats of type, length and value:
//
//	_ uint8 `value:"96"`      // must be 96
//	_ uint8 `length:"Route"`  // the bytes from here to the end of the list Route, which then has no count
//	Extra []T `count:"rest"`  // as many items as there are bytes left
type Message interface{ isMessage() }

// Header adds a T, laid out like the fields of a [Message], to every data
// packet. It is zero when the packet leaves the application.
type Header[T any] interface {
	// Of returns the packet's T.
	Of(packet Packet) T
	// With returns the packet with its T replaced.
	With(packet Packet, value T) Packet
}
