package store

import (
	"cmp"
	"context"
	"database/sql"
	"slices"
)

// Cloud is every sequence's mean makespan on one package.
type Cloud struct {
	Package   string
	Instances []Instance
	Numbers   []float64
	Means     []float64
	Best      int    // index of the least mean, the lowest number among equals
	BestLabel string // empty if no sequence covers the package
}

// Clouds returns the columns of the view package_results that the scatter plots
// need, by jobs and then machines. It decodes them in Go, several times faster.
func (db *DB) Clouds(ctx context.Context, run Run) ([]Cloud, error) {
	instances, err := db.Instances(ctx, run)
	if err != nil {
		return nil, err
	}
	groups := Groups(instances)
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
		members, groupOf, err := vectorUses(ctx, tx, run)
		if err != nil {
			return err
		}
		means := map[int][]float64{} // by vector, on each package of its group
		err = eachUsedVector(ctx, tx, run, groups, groupOf, func(number, group int, row []byte) {
			for _, p := range groups[group].layout.Packages {
				means[number] = append(means[number], p.Mean(row))
			}
		})
		for _, m := range members {
			for group, number := range m.Vectors {
				for k, mean := range means[number] {
					scattersOf[group][k].add(m, mean)
				}
			}
		}
		return err
	})
}

func (c *Cloud) add(m Member, mean float64) {
	number := float64(m.Number)
	isFirst := len(c.Means) == 0
	if isFirst || cmp.Or(cmp.Compare(mean, c.Means[c.Best]), cmp.Compare(number, c.Numbers[c.Best])) < 0 {
		c.Best, c.BestLabel = len(c.Means), m.Label
	}
	c.Numbers = append(c.Numbers, number)
	c.Means = append(c.Means, mean)
}
