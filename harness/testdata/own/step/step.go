// Package step is a library.
package step

// Size is what each node counts for.
func Size() int { return 1 }
