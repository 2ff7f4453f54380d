package dsr

import spec "github.com/hopsmith/hopsmith/protocolspec"

// suspect is a neighbour whose link may work only towards this node (§4.6).
type suspect struct {
	// probableUntil is when that becomes merely questionable.
	probableUntil spec.Duration
	// held are the neighbour's requests that wait, until testEnds, for it to answer one from this node.
	held     []heardRequest
	testEnds spec.Duration
}

type heardRequest struct {
	request Request
	frame   spec.Frame
}

// requestReleased brings a held request back, once the input in hand is dealt with.
var requestReleased spec.Timer[heardRequest]

func (n *Node) distrust(neighbor spec.Addr) {
	entry := n.blacklist.Keep(neighbor, n.Params.OneWayLinkProbableFor+n.Params.RouteCacheTimeout)
	entry.probableUntil = n.Now() + n.Params.OneWayLinkProbableFor
	entry.held = nil
	entry.testEnds = 0
}

// trust is for a neighbour that has shown that it hears this node.
func (n *Node) trust(neighbor spec.Addr) {
	entry := n.blacklist.Find(neighbor)
	if entry == nil {
		return
	}
	n.blacklist.Delete(neighbor)
	if n.Now() < entry.testEnds {
		for _, heard := range entry.held {
			requestReleased.Start(0, heard)
		}
	}
}

// trustIfEchoed looks for a request that its sender had straight from this node.
func (n *Node) trustIfEchoed(request Request, frame spec.Frame) {
	record := append([]spec.Addr{frame.Ends.Source}, request.Addresses...)
	if len(record) >= 2 && record[len(record)-2] == n.Self() {
		n.trust(frame.Sender)
	}
}

// withholds reports whether a request came from a suspect. It is then discarded, or held while the link is tested (§8.2.2).
func (n *Node) withholds(request Request, frame spec.Frame) bool {
	entry := n.blacklist.Find(frame.Sender)
	if entry == nil {
		return false
	}
	if n.Now() < entry.probableUntil {
		return true
	}
	if n.Now() >= entry.testEnds {
		entry.held = nil
		// The answer may be jittered.
		entry.testEnds = n.Now() + n.Params.NonpropRequestTimeout + n.Params.BroadcastJitter
		n.lastRequestID++
		n.Send(frame.Sender, Request{ID: n.lastRequestID, Target: frame.Sender}, 1)
	}
	entry.held = append(entry.held, heardRequest{request: request, frame: frame})
	return true
}

func (n *Node) resumeRequest(heard heardRequest) { n.receiveRequest(heard.request, heard.frame) }
