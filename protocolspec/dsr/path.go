package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// maxNodes is the longest route that the length byte of a request can hold, with both its ends.
const maxNodes = 62

// ttl is that of replies and errors.
const ttl = 255

// backFrom is a route that starts at a node, and then retraces another from its end.
func backFrom(first spec.Addr, route []spec.Addr) []spec.Addr {
	var back []spec.Addr
	back = append(back, first)
	for i := len(route) - 1; i >= 0; i-- {
		back = append(back, route[i])
	}
	return back
}

// indexOf is -1 if the node is not on the route.
func indexOf(route []spec.Addr, node spec.Addr) int {
	for i, hop := range route {
		if hop == node {
			return i
		}
	}
	return -1
}

// isUsable says that the route from a node over some hops has no loop, and is not too long.
func isUsable(first spec.Addr, hops []spec.Addr) bool {
	// Only a hop whose bit is already set can be a repeat.
	bits := uint64(0)
	for i, hop := range hops {
		bit := uint64(1) << (hop % 64)
		if hop == first || bits&bit != 0 && spec.Contains(hops[:i], hop) {
			return false
		}
		bits |= bit
	}
	return len(hops) < maxNodes
}

func hasLink(route []spec.Addr, a, b spec.Addr) bool {
	i := indexOf(route, a)
	return i >= 0 && (i+1 < len(route) && route[i+1] == b || i > 0 && route[i-1] == b)
}

// along is the option that takes a packet from the first node of a route to the last.
func along(route []spec.Addr) SourceRoute {
	between := route[1 : len(route)-1]
	return SourceRoute{SegmentsLeft: uint8(len(between)), Addresses: between}
}

// unfold returns the whole route of an option, and the position in it of the
// node that sent the frame. The position is negative if the option makes no sense.
func unfold(option SourceRoute, ends spec.Flow) ([]spec.Addr, int) {
	var route []spec.Addr
	if option.Salvage == 0 {
		route = append(append([]spec.Addr{ends.Source}, option.Addresses...), ends.Dest)
	} else {
		route = append(option.Addresses, ends.Dest)
	}
	return route, len(route) - 2 - int(option.SegmentsLeft)
}
