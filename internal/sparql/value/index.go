package value

import (
	"math/bits"
	"math/rand/v2"
	"strings"
)

// shortPart is the longest string that package strings is left to look for. On
// repetitive text, it takes time in proportion to the product of the two lengths.
const shortPart = 256

const mersennePrime = 1<<61 - 1

// index is strings.Index in linear time, by a rolling hash whose base no query can know.
func index(whole, part string) int {
	if len(part) <= shortPart || len(part) >= len(whole) {
		return strings.Index(whole, part)
	}
	base := rand.Uint64N(mersennePrime)
	var wanted, window uint64
	leaving := uint64(1)
	for i := range len(part) {
		wanted, window = multiplyAdd(wanted, base, uint64(part[i])), multiplyAdd(window, base, uint64(whole[i]))
		leaving = multiplyAdd(leaving, base, 0)
	}
	for start := 0; ; start++ {
		end := start + len(part)
		if window == wanted && whole[start:end] == part {
			return start
		}
		if end == len(whole) {
			return -1
		}
		window = multiplyAdd(mersennePrime-leaving, uint64(whole[start]), multiplyAdd(window, base, uint64(whole[end])))
	}
}

// multiplyAdd is a*b + c, modulo the prime.
func multiplyAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return (high<<3 + low>>61 + low&mersennePrime + c) % mersennePrime
}

func contains(whole, part string) bool { return index(whole, part) >= 0 }
