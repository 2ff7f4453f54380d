package network

import (
	"testing"

	"github.com/hopsmith/hopsmith/sim/internal/rt"
)

func data(id uint32, to rt.Addr) outgoing { return outgoing{to: to, packet: rt.Packet{ID: id}} }

func TestControlGoesFirstAndPushesDataOut(t *testing.T) {
	var q queue
	for id := range uint32(queueCapacity) {
		if _, overflowed := q.push(data(id+1, 1)); overflowed {
			t.Fatalf("full at %d", id)
		}
	}
	if lost, _ := q.push(data(99, 1)); lost.packet.ID != 99 {
		t.Errorf("data displaced packet %d", lost.packet.ID)
	}
	for ttl := range uint8(2) {
		if lost, _ := q.push(outgoing{ttl: ttl}); lost.packet.ID != queueCapacity-uint32(ttl) {
			t.Errorf("a message displaced packet %d", lost.packet.ID)
		}
	}
	if first, second, third := q.pop(), q.pop(), q.pop(); first.isData() || first.ttl != 0 || second.ttl != 1 || third.packet.ID != 1 {
		t.Errorf("the order is %+v, %+v, %+v", first, second, third)
	}
}

func TestReclaimTakesOneNeighboursItems(t *testing.T) {
	var q queue
	for _, item := range []outgoing{data(1, 7), data(2, 8), {to: 7}, data(3, 7)} {
		q.push(item)
	}
	if taken := q.reclaim(7); len(taken) != 2 || taken[0].ID != 1 || taken[1].ID != 3 || q.pop().packet.ID != 2 || q.length() != 0 {
		t.Errorf("took %+v", taken)
	}
}
