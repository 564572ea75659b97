package store

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
)

// Cloud is every sequence's mean cost on one package.
type Cloud struct {
	Package   string
	Instances []Instance
	Numbers   []float64
	Means     []float64
	Best      int    // index of the least mean, the lowest number among equals
	BestLabel string // empty if no sequence covers the package
	ARPDs     []float64
	Label     func(point int) string

	members []int32 // by point
}

// Clouds returns the columns of the view package_results that the scatter plots
// need, by jobs and then machines. It decodes them in Go, several times faster.
func (db *DB) Clouds(ctx context.Context, run Run) ([]Cloud, error) {
	instances, err := db.Instances(ctx, run)
	if err != nil {
		return nil, err
	}
	if len(instances) == 0 {
		return nil, db.fail(errDamaged)
	}
	groups := groupsUnder(run.searched(), instances)
	names := Packages(instances)
	scatters := make([]Cloud, len(names))
	scattersOf := make([][]*Cloud, len(groups))
	for i, g := range groups {
		for _, p := range g.layout.Packages {
			scatter := &scatters[slices.Index(names, p.Name)]
			scatter.Package = p.Name
			for _, column := range p.Columns {
				scatter.Instances = append(scatter.Instances, g.Instances[column])
			}
			scattersOf[i] = append(scattersOf[i], scatter)
		}
	}
	return scatters, db.snapshot(ctx, func(tx *sql.Tx) error {
		use, err := readVectorUse(ctx, tx, run)
		if err != nil {
			return err
		}
		var means [][2]float64 // with the ARPD: of each vector in turn, on each package of its group
		means = slices.Grow(means, len(use.groups)*len(names)/len(groups))
		starts := make([]int, len(use.groups)) // by vector
		err = use.each(ctx, tx, run, groups, func(number, group int, row []byte) {
			starts[number] = len(means)
			layout := groups[group].layout
			for k := range layout.Packages {
				p := &layout.Packages[k]
				means = append(means, [2]float64{p.Mean(row), layout.ARPD(p, row)})
			}
		})
		if err != nil {
			return err
		}
		for i := range scatters {
			scatters[i].Numbers = make([]float64, 0, len(use.members))
			scatters[i].Means = make([]float64, 0, len(use.members))
			scatters[i].ARPDs = make([]float64, 0, len(use.members))
			members := make([]int32, len(use.members))
			scatters[i].members = members[:0]
			scatters[i].Label = func(point int) string { return use.members[members[point]].Label }
		}
		for i := range use.members {
			m := &use.members[i]
			for group, number := range m.Vectors {
				if number == 0 {
					continue
				} else if int(use.groups[number]) != group+1 {
					return errDamaged
				}
				for k, scatter := range scattersOf[group] {
					own := means[starts[number]+k]
					scatter.add(m, own[0])
					scatter.ARPDs, scatter.members = append(scatter.ARPDs, own[1]), append(scatter.members, int32(i))
				}
			}
		}
		return nil
	})
}

func (c *Cloud) add(m *Member, mean float64) {
	number := float64(m.Number)
	isFirst := len(c.Means) == 0
	if isFirst || cmp.Or(cmp.Compare(mean, c.Means[c.Best]), cmp.Compare(number, c.Numbers[c.Best])) < 0 {
		c.Best, c.BestLabel = len(c.Means), m.Label
	}
	c.Numbers = append(c.Numbers, number)
	c.Means = append(c.Means, mean)
}
