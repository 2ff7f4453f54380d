// Package numeric has the logarithm and the power that definitions may use.
//
// Go's and C++'s own differ in their last bits. These are written in the
// definition language, so both simulators run the very same operations.
package numeric

const (
	ln2   = 0.6931471805599453
	ln10  = 2.302585092994046
	sqrt2 = 1.4142135623730951

	// binades is more than the halvings between any two positive float64s.
	binades = 2100
)

// Log is the natural logarithm of x, which must be positive and finite.
func Log(x float64) float64 {
	exponent := 0
	for x > sqrt2 && exponent < binades {
		x /= 2
		exponent++
	}
	for x < sqrt2/2 && exponent > -binades {
		x *= 2
		exponent--
	}
	// ln x = 2 (z + z³/3 + z⁵/5 + …) with z = (x-1)/(x+1), and now |z| < 0.18.
	z := (x - 1) / (x + 1)
	sum := 0.0
	for odd := 25; odd > 0; odd -= 2 {
		sum = sum*z*z + 1/float64(odd)
	}
	return 2*z*sum + float64(exponent)*ln2
}

// Log10 is the decimal logarithm of x, which must be positive and finite.
func Log10(x float64) float64 { return Log(x) / ln10 }

// Exp is e to the power x.
func Exp(x float64) float64 {
	scale := 1.0
	for doublings := 0; x > ln2 && doublings < binades; doublings++ {
		x -= ln2
		scale *= 2
	}
	for halvings := 0; x < 0 && halvings < binades; halvings++ {
		x += ln2
		scale /= 2
	}
	sum := 1.0
	for term := 20; term > 0; term-- {
		// No division waits for the sum.
		sum = 1 + sum*(x/float64(term))
	}
	return scale * sum
}

// Pow is base, which must be positive, to the power exponent.
func Pow(base, exponent float64) float64 { return Exp(exponent * Log(base)) }
