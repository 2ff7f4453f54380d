// Package dotted imports the language with a dot.
package dotted

import . "github.com/hopsmith/hopsmith/protocolspec"

// Point is twice the whole seconds in a span.
func Point(span Duration) uint8 { return uint8(2 * span / Second) }
