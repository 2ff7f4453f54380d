package rt

import (
	"fmt"
	"runtime"
)

// fault is the value of a panic by which an error in a definition ends a run.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) { panic(fault(fmt.Sprintf(format, args...))) }

// CatchFault runs protocol code. It returns the fault that stopped it, be that
// the runtime's own or one of Go's, such as an index out of range.
func CatchFault(run func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case fault:
			err = cause
		case runtime.Error:
			err = cause
		default:
			panic(cause)
		}
	}()
	run()
	return nil
}
