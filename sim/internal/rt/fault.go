package rt

import (
	"fmt"
	"runtime"
	"strings"
)

// fault is the value of a panic by which an error in a definition ends a run.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) { panic(fault(fmt.Sprintf(format, args...))) }

// CountRound ends a loop that would never end by itself.
func CountRound(rounds *int) {
	const most = 10_000_000
	if *rounds++; *rounds > most {
		faultf("a loop has gone round %d times", most)
	}
}

// Enter and Leave count the calls of a user's methods, to end a recursion that never would.
func (c *Core) Enter() *Core {
	const most = 10_000
	if c.depth++; c.depth > most {
		faultf("calls are nested more than %d deep", most)
	}
	return c
}

// Leave undoes Enter.
func (c *Core) Leave() { c.depth-- }

// CatchFault runs protocol code. It returns the fault that stopped it, be that
// the runtime's own or one of Go's, such as an index out of range.
func CatchFault(run func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case fault, runtime.Error:
			err = fmt.Errorf("%s%v", culprit(), cause)
		default:
			panic(cause)
		}
	}()
	run()
	return nil
}

// culprit names the innermost line of a user's definition that is running, or else the innermost bundled function.
func culprit() (place string) {
	callers := make([]uintptr, 100)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if _, file, isOwn := strings.Cut(frame.File, "/definition/"); isOwn {
			return fmt.Sprintf("%s:%d: ", strings.ReplaceAll(file, "|", "/"), frame.Line)
		}
		if _, function, isGenerated := strings.Cut(frame.Function, "/sim/protocols/internal/"); isGenerated && place == "" {
			place = function + ": "
		}
	}
	return place
}
