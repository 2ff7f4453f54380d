package network

import (
	"bufio"
	"encoding/binary"
	"errors"
	"os"
	"time"

	"github.com/hopsmith/hopsmith/internal/catalog"
	"github.com/hopsmith/hopsmith/sim/internal/rt"
)

// IP protocol numbers, and the port of the scenarios' traffic.
const (
	udp          = 17
	noNextHeader = 59
	experimental = 253
	discardPort  = 9
)

// subnetBroadcast is 10.255.255.255.
const subnetBroadcast rt.Addr = 11<<24 - 1

// capture writes a pcap file of IP packets, in the ns-3 module's wire format.
type capture struct {
	file     *os.File
	out      *bufio.Writer
	protocol *catalog.Protocol
}

var big, little = binary.BigEndian, binary.LittleEndian

func newCapture(path string, protocol *catalog.Protocol) (*capture, error) {
	const magic, version, longest, rawIP = 0xa1b2c3d4, 4<<16 | 2, 65535, 101
	file, err := os.Create(path)
	c := &capture{file: file, out: bufio.NewWriter(file), protocol: protocol}
	c.words(magic, version, 0, 0, longest, rawIP)
	return c, err
}

// write leaves any error with the buffer, for close to report.
func (c *capture) write(bytes []byte) { _, _ = c.out.Write(bytes) }

func (c *capture) words(words ...uint32) {
	for _, word := range words {
		c.write(little.AppendUint32(nil, word))
	}
}

func (c *capture) close() error { return errors.Join(c.out.Flush(), c.file.Close()) }

func inUDP(port uint16, payload []byte) []byte {
	header := big.AppendUint16(big.AppendUint16(nil, port), port)
	return append(append(big.AppendUint16(header, uint16(udpHeader+len(payload))), 0, 0), payload...)
}

func shim(next byte, header []byte) []byte {
	return append(big.AppendUint16([]byte{next, 0}, uint16(len(header))), header...)
}

func (c *capture) payload(item *outgoing) (protocol byte, bytes []byte) {
	protocol = c.protocol.IPProtocol
	switch {
	case !item.isData() && protocol != 0:
		return protocol, shim(noNextHeader, item.message)
	case !item.isData():
		return udp, inUDP(c.protocol.Port, item.message)
	case protocol == 0:
		protocol = experimental
	}
	bytes = inUDP(discardPort, make([]byte, item.packet.Size-udpHeader))
	if len(item.packet.Header) == 0 {
		return udp, bytes
	}
	return protocol, append(shim(udp, item.packet.Header), bytes...)
}

// add leaves the identification and the checksums at zero.
func (c *capture) add(at time.Duration, item *outgoing) {
	protocol, payload := c.payload(item)
	size := ipHeader + len(payload)
	header := append(big.AppendUint16([]byte{0x45, 0}, uint16(size)), 0, 0, 0, 0, item.ttl, protocol, 0, 0)
	dest := item.ends.Dest
	if dest == rt.Everyone && c.protocol.Port != 0 {
		dest = subnetBroadcast
	}
	header = big.AppendUint32(big.AppendUint32(header, uint32(item.ends.Source)), uint32(dest))
	c.words(uint32(at/time.Second), uint32(at%time.Second/time.Microsecond), uint32(size), uint32(size))
	c.write(append(header, payload...))
}
