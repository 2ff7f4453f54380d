// Package protocolspec is the language in which routing protocols are defined.
//
// A definition is an ordinary Go package that imports this one, by convention
// as spec. It is type-checked and translated, never run: "hopsmith gen" reads
// its source and writes a Go simulation and an ns-3 module from it. That is why
// the host and the containers are interfaces that nothing here implements.
//
// A package defines at most one [Layer]: a Node struct that holds the state of
// one node, methods on it in a subset of Go, and declarations that bind those
// methods to inputs. A [Protocol] is a stack of layers. A package without a
// layer is a library of constants, types and functions.
//
// docs/language.md is the manual, and README.md here lists the bundled layers by family.
package protocolspec
