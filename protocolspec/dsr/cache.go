package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// cached is the paths to one destination, most recently seen first (§4.1).
type cached struct {
	paths []path
}

type path struct {
	// route starts with this node.
	route []spec.Addr
	seen  spec.Duration
}

// relearnAfter spares the cache the same route with every packet.
const relearnAfter = spec.Second

// lookUp returns the shortest route to dest, the most recently seen among equals, or nothing.
func (n *Node) lookUp(dest spec.Addr) []spec.Addr {
	var best []spec.Addr
	if entry := n.cache.Find(dest); entry != nil {
		for _, known := range entry.paths {
			if n.Now()-known.seen < n.Params.RouteCacheTimeout && (len(best) == 0 || len(known.route) < len(best)) {
				best = known.route
			}
		}
	}
	return best
}

// learn takes what a route shows, given the position of the neighbour that was just heard (§3.3.1).
func (n *Node) learn(route []spec.Addr, sender int) {
	NeighborHeard.Call(route[sender])
	digest := uint64(sender)
	for _, hop := range route {
		digest = (digest ^ uint64(hop)) * 0x100000001b3
	}
	digest += n.linksForgotten << 48
	if n.recentRoutes.Has(digest) {
		return
	}
	n.recentRoutes.Add(digest, relearnAfter)

	own := indexOf(route, n.Self())
	if own >= 0 {
		n.add(route[own:])
		n.add(reversed(route[:own+1]))
	}
	if own < 0 || own > sender+1 {
		n.add(append([]spec.Addr{n.Self()}, reversed(route[:sender+1])...))
	}
	if own < 0 || own < sender-1 {
		n.add(append([]spec.Addr{n.Self()}, route[sender:]...))
	}
}

// add puts a route from this node in the cache, as a path to each node on it.
func (n *Node) add(route []spec.Addr) {
	if !isUsable(route) {
		return
	}
	for end := 2; end <= len(route); end++ {
		entry := n.cache.Keep(route[end-1], n.Params.RouteCacheTimeout)
		// The new path takes the place of its own older copy, or else of the oldest if there is no room.
		displaced := min(len(entry.paths), int(n.Params.PathsPerDestination)-1)
		for i, known := range entry.paths[:displaced] {
			if isSame(known.route, route[:end]) {
				displaced = i
				break
			}
		}
		newer := entry.paths[:displaced]
		older := entry.paths[min(displaced+1, len(entry.paths)):]
		entry.paths = append(append([]path{{route: route[:end], seen: n.Now()}}, newer...), older...)
	}
}

func isSame(a, b []spec.Addr) bool {
	if len(a) != len(b) {
		return false
	}
	for i, hop := range a {
		if hop != b[i] {
			return false
		}
	}
	return true
}

// forget removes every path over a link, in either direction (§8.3.5).
func (n *Node) forget(a, b spec.Addr) {
	for _, dest := range n.cache.Keys() {
		entry := n.cache.Find(dest)
		for i := len(entry.paths) - 1; i >= 0; i-- {
			if hasLink(entry.paths[i].route, a, b) {
				entry.paths = append(entry.paths[:i], entry.paths[i+1:]...)
				n.linksForgotten++
			}
		}
	}
}
