package oeis

import (
	"math"
	"math/big"
)

// from lists f(offset), f(offset+1), …
func from(offset int, f func(n int) int) []*big.Int {
	terms := make([]*big.Int, catalogueTerms)
	for i := range terms {
		terms[i] = big.NewInt(int64(f(offset + i)))
	}
	return terms
}

func periodic(cycle ...int) []*big.Int {
	return from(0, func(n int) int { return cycle[n%len(cycle)] })
}

// where lists the positive integers that have a property.
func where(has func(n int) bool) []*big.Int {
	n := 0
	return from(0, func(int) int {
		for n++; !has(n); n++ {
		}
		return n
	})
}

// recurrence continues start by a(n) = factors[0]·a(n−1) + factors[1]·a(n−2) + …
func recurrence(factors []int64, start ...int64) []*big.Int {
	var terms []*big.Int
	for _, term := range start {
		terms = append(terms, big.NewInt(term))
	}
	for n := len(terms); n < catalogueTerms; n++ {
		sum := new(big.Int)
		for k, factor := range factors {
			sum.Add(sum, new(big.Int).Mul(big.NewInt(factor), terms[n-1-k]))
		}
		terms = append(terms, sum)
	}
	return terms
}

// ratios lists a(0) = 1, a(n) = a(n−1)·numerator/denominator.
func ratios(ratio func(n int) (numerator, denominator int)) []*big.Int {
	terms := []*big.Int{big.NewInt(1)}
	for n := 1; n < catalogueTerms; n++ {
		numerator, denominator := ratio(n)
		term := new(big.Int).Mul(terms[n-1], big.NewInt(int64(numerator)))
		terms = append(terms, term.Quo(term, big.NewInt(int64(denominator))))
	}
	return terms
}

func runningSum(terms []*big.Int) []*big.Int {
	for i := 1; i < len(terms); i++ {
		terms[i].Add(terms[i], terms[i-1])
	}
	return terms
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// alternating is (−1)^n.
func alternating(n int) int { return 1 - 2*(n%2) }

func primeFactors(n int) []int {
	var factors []int
	for p := 2; n > 1; p++ {
		for ; n%p == 0; n /= p {
			factors = append(factors, p)
		}
	}
	return factors
}

func isPrime(n int) bool { return len(primeFactors(n)) == 1 }

func divisorSum(n, power int) int {
	sum := 0
	for d := 1; d <= n; d++ {
		sum += oneIf(n%d == 0) * int(math.Pow(float64(d), float64(power)))
	}
	return sum
}

func moebius(n int) int {
	factors := primeFactors(n)
	for _, p := range factors {
		if n%(p*p) == 0 {
			return 0
		}
	}
	return alternating(len(factors))
}

func totient(n int) int {
	sum := 0
	for d := 1; d <= n; d++ {
		sum += oneIf(n%d == 0) * moebius(d) * (n / d)
	}
	return sum
}

func collatzSteps(n int) (steps int) {
	for ; n != 1; steps++ {
		if n%2 == 0 {
			n /= 2
		} else {
			n = 3*n + 1
		}
	}
	return steps
}

func kolakoski() []*big.Int {
	terms := []int{1, 2, 2}
	for run := 2; len(terms) < catalogueTerms; run++ {
		for range terms[run] {
			terms = append(terms, 1+run%2)
		}
	}
	return from(0, func(n int) int { return terms[n] })
}

func partitions() []*big.Int {
	ways := [catalogueTerms]int{1}
	for part := 1; part < len(ways); part++ {
		for n := part; n < len(ways); n++ {
			ways[n] += ways[n-part]
		}
	}
	return from(0, func(n int) int { return ways[n] })
}

// cantorLogRatios is A088661 for n = 3..107: the sum over k = 1..8 of
// floor(P(n,k)/P(n−1,k)), where P(n,k) is Σ log i over 1..n divided by
// Σ log i over n−floor(3n/4^k) .. n−floor(n/4^k).
func cantorLogRatios() []*big.Int {
	logSum := func(first, last int) (sum float64) {
		for i := first; i <= last; i++ {
			sum += math.Log(float64(i))
		}
		return sum
	}
	p := func(n, k int) float64 { return logSum(1, n) / logSum(n-3*n>>(2*k), n-n>>(2*k)) }
	var terms []*big.Int
	for n := 3; n <= 107; n++ {
		var sum int64
		for k := 1; k <= 8; k++ {
			sum += int64(p(n, k) / p(n-1, k))
		}
		terms = append(terms, big.NewInt(sum))
	}
	return terms
}
