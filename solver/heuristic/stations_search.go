package heuristic

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/stations"

	"github.com/seqmine/seqmine/solver/internal/onepass"
)

// mostToProve is the most operations for which all queues may be gone through.
const mostToProve = 60

// planner searches the queues of a shop with stations.
type planner struct {
	*search
	shop    *stations.Shop
	hybrid  *stations.HybridShop // or nil
	order   []int                // the best of the rules
	streams atomic.Int64
}

func newPlanner(in *solver.Instance, options Options) *planner {
	p := &planner{search: newSearch(in, options), shop: stations.NewShop(in), hybrid: stations.NewHybridShop(in, options.Objective), order: in.FileOrder()}
	if p.Workers = min(p.Workers, runtime.GOMAXPROCS(0)); options.Start != nil {
		start := *options.Start
		start.Shop = in
		p.offer(start.Schedule().Queues())
	}
	return p
}

func (p *planner) offer(queues [][]int) {
	p.Incumbent.Offer(p.Measure(nil, p.shop.EndsOf(queues)), func() best.Plan { return best.Plan{Queues: queues} })
}

func (p *planner) nextRandom() *rand.Rand { return p.random(int(p.streams.Add(1))) }

func share(d time.Duration, part float64) time.Duration { return time.Duration(float64(d) * part) }

// onAllWorkers waits for them all.
func (p *planner) onAllWorkers(work func(worker int)) {
	var group sync.WaitGroup
	for worker := range p.Workers {
		group.Go(func() { work(worker) })
	}
	group.Wait()
}

// tryRules dispatches each rule's order. In a large shop, only the first is done whatever the time.
func (p *planner) tryRules(ctx context.Context) {
	const quickShop = 5000 // operations
	if p.In.Jobs()*p.In.Machines() <= quickShop {
		ctx = context.WithoutCancel(ctx)
	}
	in, o := p.In, p.Objective
	dispatcher, least := p.shop.NewDispatcher(), int64(math.MaxInt64)
	try := func(order []int) {
		if cost := dispatcher.Cost(o, order); cost < least {
			least, p.order = cost, slices.Clone(order)
		}
	}
	try(onepass.NewDispatch(in.Without(solver.WithStations), o).Order)
	for _, rule := range onepass.All(in, o) {
		if ctx.Err() == nil {
			try(rule(in))
		}
	}
	for order := range onepass.CDS(in) {
		if ctx.Err() != nil {
			break
		}
		try(order)
	}
	p.offer(in.Schedule(p.order).Queues())
}

// Prove reports whether it has an optimum within about so many seconds' work. It gives the same plan every time.
func (p *planner) Prove(ctx context.Context, seconds float64) bool {
	const nodesPerSecond = 3e6
	p.tryRules(ctx)
	if p.hybrid != nil && !p.IsSettled(0) {
		p.offerPass(ctx, 16, 0)
	}
	return p.IsOptimal() || p.In.Jobs()*p.In.Machines() <= mostToProve && p.shop.Prove(ctx, p.Incumbent, int(seconds*nodesPerSecond))
}

// Run uses the settings' time, unless it has a proof sooner. A share of the time goes to looking for one.
func (p *planner) Run(ctx context.Context, forProof float64) {
	ctx, cancel := best.WithTimeout(ctx, p.left())
	defer cancel()
	const quickProof = 0.005 // seconds
	if p.Prove(ctx, quickProof) {
		return
	}
	if p.In.Jobs()*p.In.Machines() <= mostToProve {
		p.searchAll(ctx, min(share(p.left(), 0.1), 50*time.Millisecond))
		proving, cancel := best.WithTimeout(ctx, share(p.left(), forProof))
		defer cancel()
		if !p.IsOptimal() {
			p.shop.Prove(proving, p.Incumbent, math.MaxInt)
		}
	}
	p.searchAll(ctx, p.left())
}

// searchAll gives each objective in turn an equal share of the time that is left.
func (p *planner) searchAll(ctx context.Context, length time.Duration) {
	end := time.Now().Add(length)
	p.searchFirst(ctx, length/time.Duration(len(p.Objectives)))
	for rank := 1; rank < len(p.Objectives); rank++ {
		length, start := time.Until(end)/time.Duration(len(p.Objectives)-rank), p.Plan().Queues
		p.onAllWorkers(func(int) {
			run := stations.Annealing{Best: p.Incumbent, Rank: rank, Random: p.nextRandom(), Time: share(length, 0.7), Hot: 2, Cold: 0.1}
			run.Queues(ctx, p.shop, start)
			run.Time, run.Hot, run.Cold = share(length, 0.3), 0.2, 0.02
			run.Queues(ctx, p.shop, p.Plan().Queues)
		})
	}
}

func (p *planner) searchFirst(ctx context.Context, length time.Duration) {
	if p.IsSettled(0) || ctx.Err() != nil {
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	report := p.Improved
	defer func() { p.Improved = report }()
	p.Improved = func(plan best.Plan, costs []int64) {
		if report != nil {
			report(plan, costs)
		}
		if p.IsSettled(0) {
			cancel()
		}
	}
	end := time.Now().Add(length)
	ctx, stop := best.WithTimeout(ctx, length)
	defer stop()
	if p.shop.Machines == p.shop.Stations {
		p.searchOneOrder(ctx, share(length, 0.3))
	}
	if p.hybrid != nil {
		p.searchHybrid(ctx, time.Until(end))
		return
	}
	// A small shop gains more from a new start than from a slower cooling.
	const timePerOperation = 5 * time.Millisecond
	rounds := 1 + length/(timePerOperation*time.Duration(p.In.Jobs()*p.In.Machines()))
	for ; rounds > 0 && ctx.Err() == nil; rounds-- {
		p.annealRound(ctx, time.Until(end)/rounds)
	}
}

// searchOneOrder lets the searches of an ordinary shop have a go, as each station has one machine.
func (p *planner) searchOneOrder(ctx context.Context, length time.Duration) {
	s := p.Options
	if given := p.In.Stations(); given.Waits != nil || slices.Concat(given.Down...) != nil {
		return
	}
	s.Time, s.Start, s.Progress = length, nil, nil
	p.offer(p.shop.InTurn(runRounds(ctx, p.In.Without(solver.WithStations), s, forOrder).Order))
}

// annealRound anneals an order, then its queues, and last the queues of the best plan of any round.
// An order is quicker to change if all stations keep to it, but in some shops it is far better
// dispatched. So every other worker goes over to that, after a quick start. With due dates, all go over to filling gaps.
// The shares and the temperatures did best on generated shops.
func (p *planner) annealRound(ctx context.Context, length time.Duration) {
	round := best.NewIncumbent(p.In, p.Objectives)
	round.Improved = func(plan best.Plan, costs []int64) { p.Incumbent.Offer(costs, func() best.Plan { return plan }) }
	// The more operations there are for each second, the longer the order takes to settle, and the less heat can be cooled off.
	haste := float64(p.In.Jobs()*p.In.Machines()) / length.Seconds()
	forOrder, heat := min(0.25+haste/3000, 0.6), min(max(math.Sqrt(5000/haste), 1), 5)
	isDated, pressed := p.Objective.Reads(solver.DueDates), p.pressedJobs()
	if isDated {
		forOrder = 0.7
	}
	run := func(part, hot, cold float64) stations.Annealing {
		return stations.Annealing{
			Best: round, Random: p.nextRandom(), Time: share(length, part), Hot: hot * heat, Cold: cold * math.Sqrt(heat), FavoursLate: isDated,
		}
	}
	p.onAllWorkers(func(worker int) {
		switch {
		case isDated && worker%2 == 0 && pressed != nil:
			others := slices.DeleteFunc(slices.Clone(p.order), func(job int) bool { return slices.Contains(pressed, job) })
			run(forOrder, 0.15, 0.05).Filled(ctx, p.shop, slices.Concat(pressed, others))
		case isDated:
			run(0.5*forOrder, 0.12, 0.05).Filled(ctx, p.shop, run(0.5*forOrder, 0.6, 0.15).InTurn(ctx, p.shop, p.order))
		case p.Workers == 1:
			run(0.4*forOrder, 0.3, 0.05).Dispatched(ctx, p.shop, run(0.6*forOrder, 1.5, 0.1).InTurn(ctx, p.shop, p.order))
		case worker%2 == 0:
			run(forOrder, 1.5, 0.1).InTurn(ctx, p.shop, p.order)
		default:
			run(0.8*forOrder, 0.8, 0.1).Dispatched(ctx, p.shop, run(0.2*forOrder, 1, 0.2).InTurn(ctx, p.shop, p.order))
		}
	})
	p.onAllWorkers(func(int) { run(0.85-forOrder, 0.4, 0.04).Queues(ctx, p.shop, round.Plan().Queues) })
	p.onAllWorkers(func(worker int) {
		run(0.15, []float64{0.04, 0.12}[worker%2], 0.01).Queues(ctx, p.shop, p.Plan().Queues)
	})
}

// pressedJobs can be on time, but only if they hardly ever wait. They do best to reserve their
// machines before all others, which then fill the gaps. In one order for all stations, that would leave those idle.
func (p *planner) pressedJobs() (jobs []int) {
	const mostSlack = 0.4 // of the time that a job needs
	for _, job := range p.order {
		need := p.In.TotalTime(job)
		for station := range p.shop.Stations {
			need += p.shop.Waits[station*p.shop.Jobs+job]
		}
		if slack := p.In.Due(job) - p.In.Release(job) - need; slack >= 0 && float64(slack) < mostSlack*float64(need) {
			jobs = append(jobs, job)
		}
	}
	return jobs
}
