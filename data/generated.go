package data

import (
	"fmt"
	"hash/fnv"
	"regexp"
	"strconv"

	"github.com/seqmine/seqmine/solver"
)

// generatedSource is KIND:JOBSxMACHINES:COUNT, perhaps with :SEED.
var generatedSource = regexp.MustCompile(`^([a-z-]+):(\d{1,9})x(\d{1,9}):(\d{1,9})(?::(\d{1,18}))?$`)

// generatedShop is one of a source's. A larger count only adds to them.
type generatedShop struct {
	kind                   ShopKind
	jobs, machines, number int
	seed                   uint64
}

func (g generatedShop) name() string {
	return fmt.Sprintf("%s-%dx%d-%d-%d", g.kind, g.jobs, g.machines, g.seed, g.number)
}

func (g generatedShop) instance() (*solver.Instance, error) {
	stream := fnv.New64a()
	stream.Write([]byte(g.name()))
	return g.kind.Generate(g.name(), stream.Sum64(), g.jobs, g.machines)
}

// generatedShops is nil unless the source is the likes of uniform:100x20:30.
func generatedShops(source string) ([]generatedShop, error) {
	const mostShops, mostTimes = 10_000, 50_000_000
	match := generatedSource.FindStringSubmatch(source)
	if match == nil {
		return nil, nil
	}
	shop := generatedShop{kind: ShopKind(match[1]), seed: 1}
	shop.jobs, _ = strconv.Atoi(match[2]) // the pattern allows only numbers that fit
	shop.machines, _ = strconv.Atoi(match[3])
	count, _ := strconv.Atoi(match[4])
	if match[5] != "" {
		shop.seed, _ = strconv.ParseUint(match[5], 10, 64)
	}
	if count < 1 || count > mostShops || float64(count)*float64(shop.jobs)*float64(shop.machines) > mostTimes {
		return nil, fmt.Errorf("%s: generate from 1 to %d shops, with at most %d times in all", source, mostShops, mostTimes)
	}
	first, err := shop.instance()
	if err == nil && first.Has(solver.SetupTimes) {
		if _, families := first.SetupFamily(0); float64(count)*float64(families*families*shop.machines) > 10*mostTimes {
			err = fmt.Errorf("together they exceed the limit of %d setups", 10*mostTimes)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", source, err)
	}
	shops := make([]generatedShop, count)
	for k := range shops {
		shop.number++
		shops[k] = shop
	}
	return shops, nil
}
