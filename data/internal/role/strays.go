package role

import (
	"slices"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// This file looks for what is no machine under a heading that the vocabulary lacks.

// checkMachines refuses a machine that two signs, or one strong one, show to be none. It speaks up on one sign.
func (a *assigner) checkMachines(machines []*field) error {

	if !slices.ContainsFunc(machines, func(f *field) bool { return !f.isVouched }) {
		return nil
	}
	breaksPattern, sizes := oddNames(machines), oddSizes(machines)
	for i, f := range machines {
		var signs []string
		if breaksPattern[i] {
			signs = append(signs, "its heading is unlike the others")
		}
		if len(f.cells) > 3 && grid.CountUp(f.cells) {
			signs = append(signs, "it counts the jobs")
		} else if sizes[i] != "" {
			signs = append(signs, "its values are far "+sizes[i]+" the others")
		}

		isSerial := !f.heading.IsBlank() && !words.MachineLabel.MatchString(f.heading.Text) && areCodes(f, machines)
		switch {
		case f.isVouched:
		case isSerial:
			return a.noMachine(f, "its values look like serial numbers")
		case len(signs) == 2 && sizes[i] == "above":
			return a.noMachine(f, signs[0]+" and "+signs[1])
		case signs != nil:
			f.wording = "it holds numbers, though " + signs[0]
			a.Assume("%s is read as a machine, though %s; if it is none, pass --drop %s, or --as with its role",
				f.name(), signs[0], f.handle())
		}
	}
	a.tellOfTrust(machines)
	return nil
}

func (a *assigner) noMachine(f *field, signs string) error {
	return a.ErrorAt(f.place(), "%s does not look like a machine, as %s; pass --drop %s, --as due=%[3]s or the like, "+
		"or --as machine=%[3]s if it is one", f.name(), signs, f.handle())
}

// areCodes holds for serial numbers that all have four or more digits.
func areCodes(f *field, machines []*field) bool {
	isOtherLength := func(c grid.Cell) bool { return len(c.Text) != len(f.cells[0].Text) }
	return len(f.cells[0].Text) >= 4 && len(f.cells) > 2 && f.count(isOtherLength) == 0 && areSerialNumbers(f, machines)
}

// oddNames marks the names outside a series, such as M1, M2, that at least half of them belong to.
func oddNames(machines []*field) []bool {
	members := map[string]int{}
	for _, f := range machines {
		if stem, ok := words.Series(f.heading.Text); ok {
			members[stem]++
		}
	}
	odd := make([]bool, len(machines))
	inSeries := 0
	for i, f := range machines {
		stem, ok := words.Series(f.heading.Text)
		if odd[i] = !ok || members[stem] < 2; !odd[i] {
			inSeries++
		}
	}
	if 2*inSeries < len(machines) {
		clear(odd)
	}
	return odd
}

// oddSizes says of each machine whether its times are far "above" or "below" all the others', or else "".
func oddSizes(machines []*field) []string {
	const fewestJobs, farAbove, farBelow = 3, 3, 5
	sizes := make([]string, len(machines))
	differsInUnit := func(f *field) bool { return words.Unit(f.title()) != words.Unit(machines[0].title()) }
	if len(machines[0].cells) < fewestJobs || len(machines) < 3 || slices.ContainsFunc(machines, differsInUnit) {
		return sizes
	}
	loads := make([]float64, len(machines))
	coversJob := slices.Repeat([]bool{true}, len(machines)) // as a due date does
	own := make([]float64, len(machines))
	for j := range machines[0].cells {
		total := 0.0
		for i, f := range machines {
			own[i] = f.cells[j].Rough(".")
			total += own[i]
		}
		for i, t := range own {
			loads[i] += t
			coversJob[i] = coversJob[i] && t > total-t
		}
	}
	// Two such columns must not hide each other.
	sorted := slices.Sorted(slices.Values(loads))
	typical := sorted[(len(sorted)-1)/2]
	for i, load := range loads {
		if coversJob[i] || load > farAbove*typical {
			sizes[i] = "above"
		} else if load*farBelow < typical {
			sizes[i] = "below"
		}
	}
	return sizes
}
