package values

type Path struct {
	Hops  []uint32
	Loads [4]uint8
}

func Extend(path Path, hop uint32) (Path, bool) {
	path.Loads[hop%4]++
	return Path{Hops: append(path.Hops[1:], hop), Loads: path.Loads}, len(path.Hops) > 8
}

func IsLong(path Path) bool {
	_, isLong := Extend(path, 0)
	return isLong
}
