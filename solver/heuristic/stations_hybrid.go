package heuristic

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/seqmine/seqmine/solver/internal/best"
	"github.com/seqmine/seqmine/solver/internal/stations"
)

// widestBeam keeps one pass within some tens of megabytes.
func (p *planner) widestBeam() int { return max(4_000_000/(p.In.Jobs()+p.shop.Machines), 1) }

// offerPass returns the plans of a pass's best nodes, or nil if it is interrupted. Odd variants begin at the back.
func (p *planner) offerPass(ctx context.Context, width, variant int) []stations.Plan {
	const plans = 4
	beam := stations.Beam{
		HybridShop: p.hybrid, Guide: &stations.Tuned, Routines: p.routines(),
		Width: min(width, p.widestBeam()), Mirrored: variant%2 == 1,
	}
	if p.In.Jobs()*p.In.Jobs()*p.In.Machines() > 200_000_000 && p.Time > 0 && p.Time < time.Minute {
		return nil // even the narrowest pass would take the time
	}
	found := beam.Run(ctx, plans)
	if found != nil {
		p.offer(found[0].Queues)
	}
	return found
}

// Beam makes one pass of the settings' width or, given a time, ever wider ones. With neither, its pass takes about a second.
func (p *planner) Beam(ctx context.Context) {
	const childrenPerSecond = 5e8 // at one station
	s := p.search
	if s.Time > 0 {
		p.widen(ctx, p.left(), cmp.Or(s.Width, math.MaxInt))
	} else {
		p.offerPass(ctx, cmp.Or(s.Width, 1+childrenPerSecond/((s.In.Jobs()+50)*s.In.Jobs()*s.In.Machines())), 0)
	}
	if p.Plan().Queues == nil {
		p.offer(p.shop.InTurn(p.order))
	}
}

// widen has each worker make ever wider passes, the last of which just fits the time.
func (p *planner) widen(ctx context.Context, length time.Duration, widest int) {
	ctx, cancel := best.WithTimeout(ctx, length)
	defer cancel()
	end, widest := time.Now().Add(length), min(widest, p.widestBeam())
	p.onAllWorkers(func(worker int) {
		for width := min(16+worker/2, widest); !p.IsSettled(0); {
			began := time.Now()
			if p.offerPass(ctx, width, worker) == nil {
				return
			}
			fits := int(0.8 * float64(width) * float64(time.Until(end)) / float64(time.Since(began)+1))
			if fits > 8*width {
				fits = 4 * width
			}
			if fits = min(fits, widest); fits <= width {
				return
			}
			width = fits
		}
	})
}

// searchHybrid anneals the beam's best plan. A long search anneals several times.
func (p *planner) searchHybrid(ctx context.Context, length time.Duration) {
	const beamShare = 0.15 // these numbers did best on generated shops of 40 to 160 jobs
	const usualJobs, roundPerOperation, hottest = 40, time.Millisecond, 8
	end := time.Now().Add(length)
	p.widen(ctx, share(length, beamShare), math.MaxInt)
	// What noise adds to a plan grows with its length, so a longer one is kept colder.
	colder := min(usualJobs/float64(p.In.Jobs()), 2)
	offer := func(plan stations.Plan) {
		if plan.Makespan < p.Costs()[0] {
			p.offer(plan.Queues)
		}
	}
	rounds := 1 + length/share(roundPerOperation, float64(p.In.Jobs()*p.In.Machines())/colder)
	for heat := 1.0; rounds > 0 && ctx.Err() == nil; rounds-- {
		schedule := stations.Schedule{Time: time.Until(end) / rounds, Soft: 0.16 * math.Sqrt(heat), Hard: 0.05, Hot: 0.01 * colder * heat, Cold: 0.002 * colder}
		start := stations.Plan{Queues: p.Plan().Queues, Makespan: p.Costs()[0]}
		p.onAllWorkers(func(int) { p.hybrid.Anneal(ctx, start, schedule, p.nextRandom(), offer) })
		// A round that has gained nothing could not get away from its start.
		if heat *= 2; p.Costs()[0] < start.Makespan {
			heat = 1
		} else if heat > hottest {
			heat = 2
		}
	}
}
