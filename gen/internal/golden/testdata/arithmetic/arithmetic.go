package arithmetic

func Mix(a uint8, b int64, x float64) int64 {
	a += a<<2 | a&^3
	b = -b/3 + int64(a)%7
	return min(b, int64(x*x+0.5))
}
