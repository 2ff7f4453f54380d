package names

// Each of these is a name that an emitter, its runtime or C++ has too.
const (
	rounds = 5
	power2 = 2
	EOF    = 3
)

type Array struct{ class int }

func Count(rt int, power Array) int {
	for i := 0; i < rounds; i++ {
		rt := rt + power2
		power.class += rt
	}
	return power.class + EOF
}
