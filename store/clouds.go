package store

import (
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

// Clouds returns the columns of the view package_results that the figures
// need, by jobs and then machines. It decodes them in Go, several times faster.
func (db *DB) Clouds(ctx context.Context, run Run) ([]Cloud, error) {
	instances, err := db.Instances(ctx, run)
	if err != nil {
		return nil, err
	}
	groups, names := Groups(instances), Packages(instances)
	clouds := make([]Cloud, len(names))
	cloudsOf := make([][]*Cloud, len(groups))
	for i, g := range groups {
		for _, p := range g.packages {
			cloud := &clouds[slices.Index(names, p.name)]
			cloud.Package = p.name
			for _, c := range p.columns {
				cloud.Instances = append(cloud.Instances, g.Instances[c])
			}
			cloudsOf[i] = append(cloudsOf[i], cloud)
		}
	}
	return clouds, db.snapshot(ctx, func(tx *sql.Tx) error {
		type use struct {
			group int
			means []float64
		}
		var members []Member
		uses := map[int]*use{}
		if err := eachMember(ctx, tx, run, func(m Member) error {
			for group, number := range m.Vectors {
				if number != 0 && uses[number] == nil {
					uses[number] = &use{group: group}
				}
			}
			members = append(members, Member{Label: m.Label, Number: m.Number, Vectors: m.Vectors})
			return nil
		}); err != nil {
			return err
		}
		if err := eachVector(ctx, tx, run, "packed", func(v Vector) (err error) {
			if u := uses[v.Number]; u != nil {
				u.means, err = groups[u.group].means(v.Packed)
			}
			return err
		}); err != nil {
			return err
		}
		for _, m := range members {
			for group, number := range m.Vectors {
				if number == 0 {
					continue
				}
				for k, mean := range uses[number].means {
					cloudsOf[group][k].add(m, mean)
				}
			}
		}
		return nil
	})
}

func (g *Group) means(packed []byte) ([]float64, error) {
	if len(packed) != g.size {
		return nil, errDamaged
	}
	means := make([]float64, len(g.packages))
	for k, p := range g.packages {
		means[k] = p.sum.get(packed) / (float64(len(p.columns)) * float64(p.ticks))
	}
	return means, nil
}

func (c *Cloud) add(m Member, mean float64) {
	number := float64(m.Number)
	if len(c.Means) == 0 || mean < c.Means[c.Best] || mean == c.Means[c.Best] && number < c.Numbers[c.Best] {
		c.Best, c.BestLabel = len(c.Means), m.Label
	}
	c.Numbers, c.Means = append(c.Numbers, number), append(c.Means, mean)
}
