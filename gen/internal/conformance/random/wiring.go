package random

import (
	"regexp"
	"strings"
)

// wiredLayer has one of each part. It cannot run natively, so it shows only that the emitted forms compile.
// A word after $ is a name of the package, after @ one of Node, and after # one of a struct or a function.
const wiredLayer = `
type Params struct {
	// It has a help text, what??!
	Setting uint16 'default:"3"'
}
type Node struct {
	spec.Host
	Params Params
	@table spec.Table[$key, $entry]
	@recent spec.Recent[$key]
	@instances spec.Instances[spec.Addr, $instance]
}
type $key struct { #first, #second uint16 }
type $entry struct { #first $key; #second []$key }
type $instance struct { spec.Life[spec.Addr]; #first $key; #second spec.Duration }
type $message struct { spec.Message 'type:"9" name:"M"'; #first $key; #second []$key }
const (
	$closed spec.State = iota
	$open
)
var $event spec.Event[func(#first *$instance, #second $key)]
var $hook spec.Hook[func(#first $key, #second bool) $key]
var $timer spec.Timer[$key]
var $header spec.Header[$entry]
var $machine = spec.Machine[Node, $instance]{
	{From: $closed, On: $event, To: $open, Do: (*Node).@act},
	{From: $open, On: spec.Timeout, To: $closed},
}
var Layer = spec.Layer[Node]($machine, spec.On($timer, (*Node).@ring), spec.OnMessage((*Node).@hear), spec.On(spec.PacketOverheard, (*Node).@see))
func (self *Node) @act(subject *$instance, detail $key) { subject.#first = detail; subject.TimeoutIn(subject.TimeLeft() + spec.Second) }
func (self *Node) @ring(detail $key) { self.Send(spec.Everyone, $message{#first: detail}, 1) }
func (self *Node) @see(packet0 spec.Packet, _ spec.Frame) { self.@recent.Add($header.Of(packet0).#first, spec.Second) }
func (self *Node) @hear(heard $message, frame0 spec.Frame) {
	detail := $hook.Call(heard.#first, self.@recent.Has(heard.#first))
	kept := self.@table.At(detail)
	kept.#second = heard.#second
	subject := self.@instances.At(frame0.Sender)
	$event.Fire(subject, detail)
	$timer.Start(spec.Duration(self.Params.Setting), detail)
}
`

var blank = regexp.MustCompile(`[$@#]\w+`)

func (g *generator) writeWiredLayer() {
	inner, chosen := &scope{}, map[string]string{}
	g.line("%s", blank.ReplaceAllStringFunc(strings.ReplaceAll(wiredLayer, "'", "`"), func(word string) string {
		if chosen[word] == "" {
			in := map[byte]*scope{'$': g.scope, '@': g.members, '#': inner}[word[0]]
			chosen[word] = g.newName(in)
			in.declare(binding{name: chosen[word], role: other})
		}
		return chosen[word]
	}))
}
