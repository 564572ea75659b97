package solver

import "math/big"

// Family is a list of weights that depends on the number of machines.
type Family struct {
	Name  string
	terms func(m int) []*big.Int
}

// Weights returns the family's m terms for m ≥ 1 machines.
func (f Family) Weights(m int) Weights { return BigWeights(f.terms(m)) }

// Families returns the five families of Farahmand Rad (2021): stirling1,
// unsigned c(m,1..m); stirling2, S(m,1..m); fibonacci, F(1..m); pascal,
// C(m−1,0..m−1); and bell, B(0..m−1).
func Families() []Family {
	return []Family{
		{"stirling1", triangleRow(func(row, _ int) int { return row })},
		{"stirling2", triangleRow(func(_, column int) int { return column + 1 })},
		{"fibonacci", fibonacci},
		{"pascal", triangleRow(func(_, _ int) int { return 1 })},
		{"bell", bell},
	}
}

// FamilyNamed finds one of [Families].
func FamilyNamed(name string) (Family, bool) {
	for _, f := range Families() {
		if f.Name == name {
			return f, true
		}
	}
	return Family{}, false
}

// triangleRow gives the row of m entries of T(r,c) = factor·T(r−1,c) + T(r−1,c−1), T(0,0) = 1.
func triangleRow(factor func(row, column int) int) func(m int) []*big.Int {
	return func(m int) []*big.Int {
		entries := []*big.Int{big.NewInt(1)}
		for row := 1; row < m; row++ {
			entries = append(entries, new(big.Int))
			for c := row; c >= 0; c-- {
				entries[c].Mul(entries[c], big.NewInt(int64(factor(row, c))))
				if c > 0 {
					entries[c].Add(entries[c], entries[c-1])
				}
			}
		}
		return entries
	}
}

func fibonacci(m int) []*big.Int {
	terms := []*big.Int{big.NewInt(1), big.NewInt(1)}
	for i := 2; i < m; i++ {
		terms = append(terms, new(big.Int).Add(terms[i-1], terms[i-2]))
	}
	return terms[:m]
}

// bell reads the first column of Aitken's array.
func bell(m int) []*big.Int {
	var terms []*big.Int
	for row := []*big.Int{big.NewInt(1)}; len(terms) < m; {
		terms = append(terms, row[0])
		next := []*big.Int{row[len(row)-1]}
		for i, above := range row {
			next = append(next, new(big.Int).Add(next[i], above))
		}
		row = next
	}
	return terms
}
