package tour

import "slices"

// flow is how much of an arc a relaxed tour takes. As much enters each city as leaves it: one.
type flow struct {
	arc
	share float64
}

// whole is a share that is one but for rounding.
const whole = 1 - 1e-6

// subtours returns sets of cities that the flows leave too seldom for a tour. None has more than half of the cities.
//
// M. Stoer and F. Wagner, Journal of the ACM 44 (1997).
func subtours(flows []flow, cities int) (sets [][]int) {
	const tooSeldom = 1.98 // crossings, in both directions; sets that are nearer to 2 hardly raise a bound
	groups, links := shrink(flows, cities)
	open := make([]int, len(groups))
	for g := range open {
		open[g] = g
	}
	for len(open) > 1 {
		crossings := sortByAdjacency(open, links)
		last, before := open[len(open)-1], open[len(open)-2]
		open = open[:len(open)-1]
		if crossings < tooSeldom {
			sets = append(sets, smallerSide(groups[last], cities))
		}
		if crossings < 1-whole {
			continue // it is cut off, and in another group would only be found again
		}
		groups[before] = append(groups[before], groups[last]...)
		for _, g := range open {
			links[before][g] += links[last][g]
			links[g][before] = links[before][g]
		}
	}
	return sets
}

// shrink joins the ends of whole arcs, as some sparsest cut separates none. It returns the flows between the groups.
func shrink(flows []flow, cities int) (groups [][]int, links [][]float64) {
	neighbours := make([][2]int, cities) // one more than the cities before and after
	for _, f := range flows {
		if f.share > whole {
			neighbours[f.to][0], neighbours[f.from][1] = 1+f.from, 1+f.to
		}
	}
	groupOf := slices.Repeat([]int{-1}, cities)
	for start := range cities {
		if groupOf[start] >= 0 {
			continue
		}
		group := []int{start}
		groupOf[start] = len(groups)
		for side := range 2 {
			for city := neighbours[start][side] - 1; city >= 0 && groupOf[city] < 0; city = neighbours[city][side] - 1 {
				group = append(group, city)
				groupOf[city] = len(groups)
			}
		}
		groups = append(groups, group)
	}
	for range groups {
		links = append(links, make([]float64, len(groups)))
	}
	for _, f := range flows {
		links[groupOf[f.from]][groupOf[f.to]] += f.share
		links[groupOf[f.to]][groupOf[f.from]] += f.share
	}
	return groups, links
}

// sortByAdjacency puts next whichever group is most linked to those before it. It returns the last one's links.
func sortByAdjacency(open []int, links [][]float64) float64 {
	linked := make([]float64, len(open))
	for k := 1; k < len(open); k++ {
		most, newest := k, links[open[k-1]]
		for other := k; other < len(open); other++ {
			linked[other] += newest[open[other]]
			if linked[other] > linked[most] {
				most = other
			}
		}
		open[k], open[most] = open[most], open[k]
		linked[k], linked[most] = linked[most], linked[k]
	}
	return linked[len(open)-1]
}

func smallerSide(set []int, cities int) (side []int) {
	isIn := make([]bool, cities)
	for _, city := range set {
		isIn[city] = true
	}
	for city := range cities {
		if isIn[city] == (2*len(set) <= cities) {
			side = append(side, city)
		}
	}
	return side
}
