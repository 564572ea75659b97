package oeis

import (
	"math/big"
	"math/bits"
	"strings"
)

// catalogueTerms is enough for the widest public benchmarks, of 60 machines.
const catalogueTerms = 64

// Catalogue returns well-known sequences, computed from their definitions, by
// rising A-number. It lets a search run with no dump. The names are our own
// short descriptions, not the OEIS's.
func Catalogue() []Sequence {
	entries := []struct {
		id    ID
		name  string
		terms []*big.Int
	}{
		{2, "Kolakoski's self-describing run lengths", kolakoski()},
		{4, "All zeros", periodic(0)},
		{5, "Count of divisors", from(1, func(n int) int { return divisorSum(n, 0) })},
		{7, "A one, then zeros", from(0, func(n int) int { return oneIf(n == 0) })},
		{10, "Euler's totient", from(1, totient)},
		{12, "All ones", periodic(1)},
		{27, "Counting numbers", from(1, func(n int) int { return n })},
		{32, "Lucas numbers", recurrence([]int64{1, 1}, 2, 1)},
		{34, "1, 2, repeated", periodic(1, 2)},
		{35, "0, 1, repeated", periodic(0, 1)},
		{40, "Primes", where(isPrime)},
		{41, "Partition counts", partitions()},
		{45, "Fibonacci numbers", recurrence([]int64{1, 1}, 0, 1)},
		{73, "Tribonacci numbers", recurrence([]int64{1, 1, 1}, 0, 0, 1)},
		{79, "Powers of two", recurrence([]int64{2}, 1)},
		{108, "Catalan numbers", ratios(func(n int) (int, int) { return 4*n - 2, n + 1 })},
		{120, "Ones in the binary form of n", from(0, func(n int) int { return bits.OnesCount(uint(n)) })},
		{124, "Most pieces from n straight cuts", from(0, func(n int) int { return n*(n+1)/2 + 1 })},
		{129, "Pell numbers", recurrence([]int64{2, 1}, 0, 1)},
		{142, "Factorials", ratios(func(n int) (int, int) { return n, 1 })},
		{203, "Sum of divisors", from(1, func(n int) int { return divisorSum(n, 1) })},
		{217, "Triangular numbers", from(0, func(n int) int { return n * (n + 1) / 2 })},
		{225, "One less than a power of two", recurrence([]int64{3, -2}, 0, 1)},
		{244, "Powers of three", recurrence([]int64{3}, 1)},
		{290, "Squares", from(0, func(n int) int { return n * n })},
		{292, "Tetrahedral numbers", from(0, func(n int) int { return n * (n + 1) * (n + 2) / 6 })},
		{326, "Pentagonal numbers", from(0, func(n int) int { return n * (3*n - 1) / 2 })},
		{330, "Sums of the first n squares", from(0, func(n int) int { return n * (n + 1) * (2*n + 1) / 6 })},
		{578, "Cubes", from(0, func(n int) int { return n * n * n })},
		{720, "Count of primes up to n", runningSum(from(1, func(n int) int { return oneIf(isPrime(n)) }))},
		{931, "Padovan numbers", recurrence([]int64{0, 1, 1}, 1, 0, 0)},
		{984, "Central binomial coefficients", ratios(func(n int) (int, int) { return 4*n - 2, n })},
		{1045, "Jacobsthal numbers", recurrence([]int64{1, 2}, 0, 1)},
		{
			1057, "The integers: 0, 1, -1, 2, -2, ...", from(0, func(n int) int {
				return -alternating(n) * ((n + 1) / 2)
			}),
		},
		{1147, "Products of the first n odd numbers", ratios(func(n int) (int, int) { return 2*n - 1, 1 })},
		{1222, "Count of prime factors, with repeats", from(1, func(n int) int { return len(primeFactors(n)) })},
		{1358, "Products of two primes", where(func(n int) bool { return len(primeFactors(n)) == 2 })},
		{1477, "Whole numbers from zero", from(0, func(n int) int { return n })},
		{1478, "Negative integers, falling", from(1, func(n int) int { return -n })},
		{1489, "Zero and the negative integers, falling", from(0, func(n int) int { return -n })},
		{1511, "The ruler function", from(1, func(n int) int { return bits.TrailingZeros(uint(n)) + 1 })},
		{1608, "Perrin numbers", recurrence([]int64{0, 1, 1}, 3, 0, 2)},
		{2321, "Mertens's function", runningSum(from(1, moebius))},
		{2378, "Oblong numbers", from(0, func(n int) int { return n * (n + 1) })},
		{2808, "Composite numbers", where(func(n int) bool { return len(primeFactors(n)) > 1 })},
		{5117, "Squarefree numbers", where(func(n int) bool { return moebius(n) != 0 })},
		{5408, "Odd numbers", from(0, func(n int) int { return 2*n + 1 })},
		{5843, "Even numbers", from(0, func(n int) int { return 2 * n })},
		{6577, "Collatz steps from n to 1", from(1, collatzSteps)},
		{8683, "The Moebius function", from(1, moebius)},
		{8836, "Liouville's function", from(1, func(n int) int { return alternating(len(primeFactors(n))) })},
		{10060, "The Thue-Morse sequence", from(0, func(n int) int { return bits.OnesCount(uint(n)) % 2 })},
		{10872, "0, 1, 2, repeated", periodic(0, 1, 2)},
		{10873, "0, 1, 2, 3, repeated", periodic(0, 1, 2, 3)},
		{11557, "Powers of ten", recurrence([]int64{10}, 1)},
		{22958, "Counting down from 2", from(0, func(n int) int { return 2 - n })},
		{22996, "Counting down from 40", from(0, func(n int) int { return 40 - n })},
		{33999, "1, -1, repeated", periodic(1, -1)},
		{56594, "1, 0, -1, 0, repeated", periodic(1, 0, -1, 0)},
		{88661, "Bagula's Cantor-like sequence of logarithm sums", cantorLogRatios()},
		{122803, "Powers of minus two", recurrence([]int64{-2}, 1)},
	}
	sequences := make([]Sequence, len(entries))
	for i, entry := range entries {
		terms := make([]string, len(entry.terms))
		for k, term := range entry.terms {
			terms[k] = term.String()
		}
		sequences[i] = Sequence{ID: entry.id, Name: entry.name, Terms: strings.Join(terms, ",")}
	}
	return sequences
}
