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

// Butterfly is the half-cleaners of a bitonic merge.
func Butterfly(size int) []Comparator {
	var network []Comparator
	for distance := size / 2; distance > 0; distance /= 2 {
		for i := range size {
			if i&distance == 0 {
				network = append(network, Comparator{i, i + distance})
			}
		}
	}
	return network
}
