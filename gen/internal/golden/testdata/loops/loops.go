package loops

func Sum(values []int) int {
	sum := 0
	for i, value := range values {
		if value < 0 {
			continue
		}
		sum += i * value
	}
	for range 3 {
		sum++
	}
	for sum > 100 {
		sum /= 2
	}
	return sum
}
