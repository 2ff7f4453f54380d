package aodv

import spec "github.com/hopsmith/hopsmith/protocolspec"

// rateLimitWait is the time until one more message stays within perSecond.
func (n *Node) rateLimitWait(sent []spec.Duration, perSecond uint16) spec.Duration {
	if len(sent) < int(perSecond) {
		return 0
	}
	return max(0, sent[len(sent)-int(perSecond)]+spec.Second-n.Now())
}

// logSend adds the present to a list of sending times, and forgets those over a second old.
func (n *Node) logSend(sent []spec.Duration) []spec.Duration {
	for len(sent) > 0 && sent[0]+spec.Second <= n.Now() {
		sent = sent[1:]
	}
	return append(sent, n.Now())
}
