package store

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Seeds is a set of seeds, in its shortest form, such as "1-5,8".
type Seeds string

// ParseSeeds reads numbers and ranges, with commas between.
func ParseSeeds(text string) (Seeds, error) {
	list, err := expandSeeds(text)
	var parts []string
	for k := 0; k < len(list); k++ {
		first := k
		for k+1 < len(list) && list[k+1] == list[k]+1 {
			k++
		}
		if parts = append(parts, fmt.Sprint(list[first])); k > first {
			parts[len(parts)-1] += fmt.Sprint("-", list[k])
		}
	}
	return Seeds(strings.Join(parts, ",")), err
}

// List returns the seeds in rising order.
func (s Seeds) List() []uint64 {
	list, _ := expandSeeds(string(s))
	return list
}

func expandSeeds(text string) (list []uint64, err error) {
	const most = 1000
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(strings.TrimSpace(part), "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.ParseUint(from, 10, 63)
		last, lastErr := strconv.ParseUint(to, 10, 63)
		if firstErr != nil || lastErr != nil || last < first {
			return nil, errors.New("give whole numbers or ranges, such as 1-5 or 1,4,9")
		} else if last-first >= uint64(most-len(list)) {
			return nil, fmt.Errorf("the limit is %d seeds", most)
		}
		for seed := first; seed <= last; seed++ {
			list = append(list, seed)
		}
	}
	slices.Sort(list)
	return slices.Compact(list), nil
}
