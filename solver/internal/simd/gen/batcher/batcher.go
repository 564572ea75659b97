// Package batcher has the sorting networks that the generators for all processors share.
package batcher

// Comparator puts the lesser of two rows first, lane by lane.
type Comparator struct{ Low, High int }

// Sort is Batcher's sort of size rows, a power of two.
func Sort(first, size int) []Comparator {
	if size == 1 {
		return nil
	}
	halves := append(Sort(first, size/2), Sort(first+size/2, size/2)...)
	return append(halves, Merge(first, size, 1)...)
}

// Merge is Batcher's merge of every step-th row in a span.
func Merge(first, span, step int) []Comparator {
	if 2*step >= span {
		return []Comparator{{first, first + step}}
	}
	network := append(Merge(first, span, 2*step), Merge(first+step, span, 2*step)...)
	for i := first + step; i+step < first+span; i += 2 * step {
		network = append(network, Comparator{i, i + step})
	}
	return network
}

// Butterfly is the half-cleaners of a bitonic merge. It finishes each half in turn, so that few rows are open at once.
func Butterfly(first, size int) (network []Comparator) {
	if size == 1 {
		return nil
	}
	for i := first; i < first+size/2; i++ {
		network = append(network, Comparator{i, i + size/2})
	}
	return append(append(network, Butterfly(first, size/2)...), Butterfly(first+size/2, size/2)...)
}
