package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// mostPaths is the bound on Params.PathsPerDestination.
const mostPaths = 6

// shelfCount is the number of parts into which the cache is divided, so that a broken link is sought in a few only.
const shelfCount = 128

// cached is the paths to one destination, most recently seen first (§4.1).
type cached struct {
	count int
	paths [mostPaths]path
}

type path struct {
	// links has the marks of the route's links, which settle most questions without a look at it.
	links uint64
	seen  spec.Duration
	// route starts with this node.
	route []spec.Addr
}

// markOf is two bits of 64, the same for both directions of a link.
func markOf(a, b spec.Addr) uint64 {
	spread := (uint64(min(a, b))<<32 | uint64(max(a, b))) * 0x1e3779b97f4a7c15
	return 1<<(spread>>58) | 1<<(spread>>52&63)
}

// relearnAfter spares the cache the same route with every packet.
const relearnAfter = spec.Second

// lookUp returns the shortest route to dest, the most recently seen among equals, or nothing.
func (n *Node) lookUp(dest spec.Addr) []spec.Addr {
	var best []spec.Addr
	if entry := n.cache.Find(dest); entry != nil {
		for i := range entry.count {
			known := entry.paths[i]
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
		n.add(backFrom(n.Self(), route[:own]))
	}
	if own < 0 || own > sender+1 {
		n.add(backFrom(n.Self(), route[:sender+1]))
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
	links := uint64(0)
	for end := 2; end <= len(route); end++ {
		links |= markOf(route[end-2], route[end-1])
		n.shelves[route[end-1]%shelfCount] |= links
		entry := n.cache.Keep(route[end-1], n.Params.RouteCacheTimeout)
		// The new path takes the place of its own older copy, or else of the oldest if there is no room.
		last := min(entry.count, int(n.Params.PathsPerDestination)-1)
		displaced := 0
		for displaced < last && (entry.paths[displaced].links != links || !isSame(entry.paths[displaced].route, route[:end])) {
			displaced++
		}
		for i := displaced; i > 0; i-- {
			entry.paths[i] = entry.paths[i-1]
		}
		entry.paths[0] = path{links: links, seen: n.Now(), route: route[:end]}
		entry.count = max(entry.count, displaced+1)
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
	mark := markOf(a, b)
	before := n.shelves
	for shelf := range shelfCount {
		if before[shelf]&mark == mark {
			n.shelves[shelf] = 0
		}
	}
	for _, dest := range n.cache.Keys() {
		if before[dest%shelfCount]&mark != mark {
			continue
		}
		entry := n.cache.Find(dest)
		for i := entry.count - 1; i >= 0; i-- {
			if entry.paths[i].links&mark == mark && hasLink(entry.paths[i].route, a, b) {
				remove(entry, i)
				n.linksForgotten++
			} else {
				n.shelves[dest%shelfCount] |= entry.paths[i].links
			}
		}
	}
}

func remove(entry *cached, unwanted int) {
	entry.count--
	for i := unwanted; i < entry.count; i++ {
		entry.paths[i] = entry.paths[i+1]
	}
	entry.paths[entry.count] = path{}
}
