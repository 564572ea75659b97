package batch

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/seqmine/seqmine/solver"
)

// exactVector is a weight vector cut into signed digits, so short that a dot
// product of digits and times cannot overflow. A comparison goes through the
// digits from the top and stops once the rest cannot change its sign. For most
// vectors one digit is all there is.
type exactVector struct {
	digits     []int64 // [digit, top first][pseudo-machine][machine]
	machines   int
	digitBits  int
	isOneSided bool // both pseudo-machines are the same, so no job is in Johnson's second group
	// slack bounds what all lower digits can add to a difference, in units of
	// the digit at hand: the number of machines times the longest time.
	slack int64
	// Sums of the top digits of the positive terms, and of the negative ones negated.
	positive, negative int64
}

func (v *exactVector) count() int { return len(v.digits) / (2 * v.machines) }

// digit returns the weights of one pseudo-machine, 0 or 1.
func (v *exactVector) digit(index, side int) []int64 {
	return v.digits[(2*index+side)*v.machines:][:v.machines]
}

// compare returns the sign of (x's time on pseudo-machine xSide) − (y's on ySide).
func (v *exactVector) compare(x []int64, xSide int, y []int64, ySide int) int {
	var difference int64
	for d := range v.count() {
		difference = difference<<v.digitBits + dot(v.digit(d, xSide), x) - dot(v.digit(d, ySide), y)
		if difference >= v.slack || difference <= -v.slack {
			break
		}
	}
	return cmp.Compare(difference, 0)
}

// inTail reports whether Johnson's rule puts the job in its second group.
func (v *exactVector) inTail(times []int64) bool {
	return !v.isOneSided && v.compare(times, 0, times, 1) > 0
}

// dot is unrolled by hand, which Go's compiler does not do.
func dot(weights, times []int64) int64 {
	var sum int64
	for len(weights) >= 5 && len(times) >= 5 {
		sum += weights[0]*times[0] + weights[1]*times[1] + weights[2]*times[2] + weights[3]*times[3] +
			weights[4]*times[4]
		weights, times = weights[5:], times[5:]
	}
	for i, w := range weights {
		sum += w * times[i]
	}
	return sum
}

// exactVectors prepares vectors in buffers that the next call reuses.
type exactVectors struct {
	vectors []exactVector
	digits  []int64
	cut     []int64 // [digit][term] of the vector at hand
}

func (e *exactVectors) prepare(
	scheme solver.Scheme, machines int, longest int64, vectors []solver.Weights,
) []exactVector {
	first, second := scheme.Layout(machines)
	layout := slices.Concat(first, second)
	terms, isOneSided := scheme.TermsNeeded(machines), slices.Equal(first, second)
	slack := int64(machines) * longest
	digitBits := 61 - bits.Len64(uint64(slack))

	e.vectors, e.digits = e.vectors[:0], e.digits[:0]
	for _, w := range vectors {
		v := exactVector{machines: machines, digitBits: digitBits, slack: slack}
		v.isOneSided = isOneSided
		count := e.cutTerms(w, terms, digitBits, longest)
		for k := 0; scheme == solver.Falling && k < len(e.cut); k++ {
			e.cut[k] = -e.cut[k]
		}
		start := len(e.digits)
		for d := range count {
			for _, term := range layout {
				var digit int64
				if term != solver.NoTerm {
					digit = e.cut[d*terms+term]
				}
				e.digits = append(e.digits, digit)
			}
		}
		for _, top := range e.cut[:terms] {
			v.positive += max(top, 0)
			v.negative += max(-top, 0)
		}
		v.digits = e.digits[start:]
		e.vectors = append(e.vectors, v)
	}
	return e.vectors
}

// cutTerms fills e.cut and returns the number of digits. Terms of several
// digits are scaled by a power of two, so that the largest fills its top digit.
func (e *exactVectors) cutTerms(w solver.Weights, terms, digitBits int, longest int64) int {
	if small, ok := w.Int64s(); ok {
		var all int64
		for _, t := range small[:terms] {
			all |= max(t, -t)
		}
		if all>>digitBits == 0 {
			e.cut = append(e.cut[:0], small[:terms]...)
			return 1
		}
	}
	large := closeGaps(w.Big()[:terms], longest)
	length := 0
	for _, t := range large {
		length = max(length, t.BitLen())
	}
	count := max(1, (length+digitBits-1)/digitBits)
	e.cut = resize(e.cut, count*terms)
	for term, t := range large {
		for d := range count {
			lowestBit := max(length, digitBits) - (d+1)*digitBits
			e.cut[d*terms+term] = int64(t.Sign()) * bitField(t.Bits(), lowestBit, digitBits)
		}
	}
	return count
}

// bitField returns width bits of a magnitude, from bit `from` up. Bits below 0 are zero.
func bitField(words []big.Word, from, width int) int64 {
	var field uint64
	for i := max(from, 0) / bits.UintSize; i < len(words) && i*bits.UintSize < from+width; i++ {
		if shift := i*bits.UintSize - from; shift >= 0 {
			field |= uint64(words[i]) << shift
		} else {
			field |= uint64(words[i]) >> -shift
		}
	}
	return int64(field & (1<<width - 1))
}

// closeGaps shrinks terms that dwarf all smaller ones, which would otherwise
// leave approximate keys with little but ties. Every comparison is the sign of
// Σ term·d with |d| ≤ longest, so a term above longest·Σ|smaller terms| decides
// alone, and any other value above that bound decides the same way.
func closeGaps(terms []*big.Int, longest int64) []*big.Int {
	rising := make([]int, len(terms))
	for i := range rising {
		rising[i] = i
	}
	slices.SortFunc(rising, func(x, y int) int { return terms[x].CmpAbs(terms[y]) })

	// Only an unbroken run of such terms at the top may shrink.
	var smaller, bound, magnitude, sumBelowRun big.Int
	factor, runStart := big.NewInt(longest), 0
	for rank, i := range rising {
		dwarfs := magnitude.Abs(terms[i]).Cmp(bound.Mul(&smaller, factor)) > 0
		smaller.Add(&smaller, &magnitude)
		if !dwarfs {
			runStart = rank + 1
			sumBelowRun.Set(&smaller)
		}
	}
	closed := slices.Clone(terms)
	for _, i := range rising[runStart:] {
		closed[i] = new(big.Int).Mul(&sumBelowRun, factor)
		closed[i].Add(closed[i], big.NewInt(1))
		sumBelowRun.Add(&sumBelowRun, closed[i])
		if terms[i].Sign() < 0 {
			closed[i].Neg(closed[i])
		}
	}
	return closed
}
