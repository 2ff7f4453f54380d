package branches

func Grade(score int) int {
	if rest := score % 10; rest == 0 {
		return 0
	} else if rest > 5 && score > 50 {
		return 1
	}
	switch score {
	case 1, 2:
		return 2
	default:
		return 3
	}
}
