package solver

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// ErrTooShort is returned when a scheme needs more terms than there are.
var ErrTooShort = errors.New("too few terms")

// Weights is an immutable list of integers of any size: the terms that a
// [Scheme] spreads over the machines.
type Weights struct {
	// At most one is set: small whenever every |term| fits an int64.
	small []int64
	large []*big.Int
}

// NewWeights copies terms.
func NewWeights(terms ...int64) Weights {
	w := Weights{small: slices.Clone(terms)}
	if slices.Contains(terms, math.MinInt64) {
		return Weights{large: w.Big()}
	}
	return w
}

// BigWeights takes over terms, which the caller must not change afterwards.
func BigWeights(terms []*big.Int) Weights {
	small := make([]int64, len(terms))
	for i, t := range terms {
		if t.BitLen() > 63 {
			return Weights{large: terms}
		}
		small[i] = t.Int64()
	}
	return Weights{small: small}
}

// ParseWeights reads decimal integers.
func ParseWeights(terms []string) (Weights, error) {
	const longestSafe = len("999999999999999999")
	small := make([]int64, len(terms))
	for i, term := range terms {
		if len(term) > longestSafe {
			return parseBigWeights(terms)
		}
		n, err := strconv.Atoi(term) // on 32-bit processors, the longer terms fail and go the long way
		if err != nil {
			return parseBigWeights(terms)
		}
		small[i] = int64(n)
	}
	return Weights{small: small}, nil
}

func parseBigWeights(terms []string) (Weights, error) {
	large := make([]*big.Int, len(terms))
	for i, term := range terms {
		var ok bool
		if large[i], ok = new(big.Int).SetString(term, 10); !ok {
			return Weights{}, fmt.Errorf("term %d, %.40q, is not an integer", i+1, term)
		}
	}
	return BigWeights(large), nil
}

// Len returns the number of terms.
func (w Weights) Len() int { return len(w.small) + len(w.large) }

// Int64s returns the terms if they all fit. The caller must not change them.
func (w Weights) Int64s() (terms []int64, ok bool) { return w.small, w.large == nil }

// Big returns the terms. The caller must not change them.
func (w Weights) Big() []*big.Int {
	if w.large != nil {
		return w.large
	}
	terms := make([]*big.Int, len(w.small))
	for i, t := range w.small {
		terms[i] = big.NewInt(t)
	}
	return terms
}

// String joins the terms with commas.
func (w Weights) String() string {
	terms := make([]string, w.Len())
	for i, t := range w.Big() {
		terms[i] = t.String()
	}
	return strings.Join(terms, ",")
}

// Reduced divides the terms by their greatest common divisor. Under every
// scheme the result orders jobs exactly as w does.
func (w Weights) Reduced() Weights {
	if w.large != nil {
		return reduceBig(w.large)
	}
	var divisor int64
	for _, t := range w.small {
		for t = max(t, -t); t != 0; {
			divisor, t = t, divisor%t
		}
		if divisor == 1 {
			return w
		}
	}
	reduced := make([]int64, len(w.small))
	for i, t := range w.small {
		reduced[i] = t / max(divisor, 1)
	}
	return Weights{small: reduced}
}

func reduceBig(terms []*big.Int) Weights {
	divisor := new(big.Int)
	for _, t := range terms {
		if divisor.GCD(nil, nil, divisor, t).BitLen() == 1 {
			return Weights{large: terms}
		}
	}
	reduced := make([]*big.Int, len(terms))
	for i, t := range terms {
		reduced[i] = new(big.Int).Quo(t, divisor)
	}
	return BigWeights(reduced)
}

// Fingerprint identifies the weights as used on a number of machines. Databases keep it, so it is fixed.
func (w Weights) Fingerprint(machines int) [16]byte {
	var buffer [256]byte
	key := binary.AppendUvarint(buffer[:0], uint64(machines))
	sum := sha256.Sum256(w.appendKey(key))
	return [16]byte(sum[:16])
}

// appendKey appends bytes that are equal exactly when the weights are.
// Databases keep a hash of them, so the encoding is fixed.
func (w Weights) appendKey(key []byte) []byte {
	if w.large == nil {
		key = append(key, 's')
		for _, t := range w.small {
			key = binary.AppendVarint(key, t)
		}
		return key
	}
	key = append(key, 'l')
	for _, t := range w.large {
		magnitude := t.Bytes()
		key = binary.AppendVarint(key, int64(t.Sign()*len(magnitude)))
		key = append(key, magnitude...)
	}
	return key
}
