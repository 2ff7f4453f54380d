// Package subset exercises the corners of the language in which Go and C++ would
// differ if left to themselves. Go runs it natively, and both emitted forms must match.
package subset

import (
	spec "github.com/hopsmith/hopsmith/protocolspec"
	"github.com/hopsmith/hopsmith/protocolspec/numeric"
)

// NarrowWrap would be promoted to int in C++.
func NarrowWrap(a, b int64) int64 {
	x, y := split(a, b)
	return int64((x+y)/3) + int64(x-y)<<8 + int64(x*y>>1)<<16 + int64(^x)<<24 + int64(-y)<<32
}

func split(a, b int64) (uint8, uint8) { return uint8(a), uint8(b) }

// Uint16Product would overflow a promoted int.
func Uint16Product(a, b int64) int64 { return int64(uint16(a) * uint16(b)) }

// SignedOverflow would be undefined.
func SignedOverflow(a, b int64) int64 { return a*b + a - b + int64(int32(a)*int32(b)+int32(a)) - -a }

// Divide has a zero divisor, and the least integer over minus one.
func Divide(a, b int64) int64 { return a/b ^ a%b<<3 }

// DivideNarrow does the same in 8 and in 32 bits.
func DivideNarrow(a, b int64) int64 { return int64(int8(a)/int8(b)) + int64(uint32(a)%uint32(b)) }

// Shift has counts that are negative or past the width.
func Shift(a, b int64) int64 {
	return a<<b ^ a>>b ^ int64(uint32(a)>>b) ^ int64(int8(a)>>uint8(b)) ^ int64(uint16(1)<<uint64(b))
}

// Precedence differs between the languages for the bitwise operators.
func Precedence(a, b int64) int64 {
	if a&1 == 0 || b|2 > 3 && !(a^b < 0) != (a > b) {
		return a&b + a | b<<1 - a&^b*3
	}
	return a - (b - 1) - a/(3*(b|1)|1)&^7
}

// Compound assigns with every operator.
func Compound(a, b int64) int64 {
	x := uint16(a)
	x += uint16(b)
	x *= 257
	x ^= 0x5a5a
	x <<= 3
	x |= 1
	x &^= uint16(b)
	x %= 999
	x--
	return int64(x)
}

const (
	big          uint64 = 1<<64 - 1
	least        int64  = -1 << 63
	untypedWhole        = 3
	untypedReal         = 2.0
)

// Constants take their type from where they stand.
func Constants(a, b int64) int64 {
	const local = 1 << 40 >> 38
	wait := 1500 * spec.Millisecond
	wait /= 2 * spec.Microsecond
	if a == least || uint64(b) == big {
		return least + 1
	}
	return a/untypedReal + int64(float64(b%100)/untypedWhole*9) + local + int64(wait) + int64(uint64(a)%(10*uint64(spec.Second)))
}

// Sequence compares across the wrap.
func Sequence(a, b int64) int64 {
	if spec.Seq(a).After(spec.Seq(b) + 1) {
		return 1
	}
	return 0
}

// Extremes uses min and max with constants.
func Extremes(a, b int64) int64 { return int64(min(200, uint8(a), uint8(b))) + max(a, -5, b) }

// Unfused would keep the product's low bits if it were fused with the subtraction.
func Unfused(a, b int64) int64 {
	x := float64(a%1000) + 0.1
	y := float64(b%1000) + 0.7
	product := float64(x * y)
	return int64((float64(x*y) - product) * 1e15)
}

// Logarithms shows the last bits of the shared functions.
func Logarithms(a, b int64) int64 {
	x := float64(uint16(a)) + 0.5
	return int64(numeric.Log10(x)*1e15) ^ int64(numeric.Pow(x, float64(b%3)/4)*1e15)
}

// Shadow reads the outer variable in the inner one's initialiser, and uses names that C++ reserves.
func Shadow(a, b int64) int64 {
	delete := a
	class := b
	n := a
	if delete := delete + 1; delete > class {
		delete := delete * 2
		class += delete
	} else if n := n - delete; n < 0 {
		class -= n
	}
	return delete + class + n
}

type point struct {
	x, y int16
}

type box struct {
	corner point
	tags   []uint8
	union  bool
}

func moved(b box) box {
	b.corner.x++
	b.tags = append(b.tags, 7)
	return b
}

// Structs are copied, never shared.
func Structs(a, b int64) int64 {
	first := box{union: a > b, corner: point{y: int16(b), x: int16(a)}}
	second := moved(first)
	if first.corner == (point{x: 1, y: 1}) || !spec.Contains([]point{second.corner, {}}, point{}) {
		return -1
	}
	if first.union {
		return int64(first.corner.y)
	}
	return int64(second.corner.x-first.corner.x) + int64(10*len(second.tags)+100*len(first.tags))
}

// Index may be out of range.
func Index(a, b int64) int64 { return []int64{a, 2, 3}[b] }

// Slice may have bounds out of range or out of order.
func Slice(a, b int64) int64 { return int64(len([]bool{true, false, true, true}[a:b])) }

// Loops visits a list as it was when the loop began.
func Loops(a, b int64) int64 {
	list := []int64{a, b}
	sum := int64(0)
	for i, item := range list {
		list = append(list, item+int64(i))
	}
	for i := range uint8(a) % 5 {
		list = append(list, list[:i%2]...)
	}
	for i := len(list) - 1; ; i-- {
		if i == 0 {
			break
		} else if i == 2 {
			continue
		}
		sum = sum*31 + list[i]
	}
	for range b % 3 {
		sum++
	}
	return sum
}

type shelf struct {
	boxes [3]box
	grid  [2][2]int8
}

func turned(s shelf, at int64) shelf {
	s.boxes[at] = moved(s.boxes[0])
	s.grid[at%2][1]++
	return s
}

// Arrays are copied whole, and an index may be out of range.
func Arrays(a, b int64) int64 {
	var first shelf
	first.boxes[0].corner.x = int16(a)
	first.grid[1][a&1] -= int8(a)
	second := turned(first, b)
	row := second.grid[1]
	row[0] *= 3
	sum := int64(row[0]) + 7*int64(second.grid[1][0]) + 11*int64(first.grid[b%2][1]) + 13*int64(second.grid[b%2][1])
	for _, tag := range turned(second, 1).boxes[1].tags {
		sum += int64(tag)
	}
	return sum + 17*int64(first.boxes[b].corner.x) + 19*int64(second.boxes[b].corner.x)
}

// Switch has its default in the middle.
func Switch(a, b int64) int64 {
	switch low := a & 7; low {
	case 0, 1:
		return 10
	default:
		return b
	case b & 7:
		return 20 + low
	}
}

// Branches appends to copies of one list, none of which may see another's item.
func Branches(a, b int64) int64 {
	var grown []int64
	var cut []int64
	for i := range int64(5) {
		grown = append(grown, i)
		cut = append(cut, i)
	}
	copied := grown
	copied = append(copied, a)
	other := append(grown, b)
	grown = append(grown, a^b)
	whole := cut
	cut = cut[:1]
	cut = append(cut, a)
	return 3*copied[5] + 5*other[5] + 7*grown[5] + 11*whole[1] + cut[1] - a
}
