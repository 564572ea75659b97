package pipeline_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline"
)

// BenchmarkStages runs ever more of the pipeline on one worker, and reports each
// stage's share of the whole. Weighing is timed on a one-job instance of each width.
func BenchmarkStages(b *testing.B) {
	var dump strings.Builder
	r := rand.New(rand.NewPCG(1, 1))
	for id := range oeis.ID(50_000) {
		dump.WriteString("\n" + (id + 1).String() + " ")
		for range 50 {
			fmt.Fprint(&dump, ",", r.IntN(1000))
		}
	}
	config := pipeline.Config{Engine: pipeline.Engine{Workers: 1}}
	config.Instances, _ = config.WithReferences(b.Context(), data.Taillard(data.BestBounds))
	trivial := config
	trivial.Instances = nil
	for _, machines := range []int{5, 10, 20} {
		one, _ := data.Generate("one", 1, 1, machines, 1)
		measured, _ := config.WithReferences(b.Context(), one)
		trivial.Instances = append(trivial.Instances, measured...)
	}
	survey := func(config pipeline.Config) (err error) {
		config.Source, err = pipeline.DumpSource(io.NopCloser(strings.NewReader(dump.String())), "dump")
		if err == nil {
			_, err = config.Rank(b.Context())
		}
		return err
	}
	stages := []struct {
		name    string
		through func() error
		seconds float64
	}{
		{name: "read", through: func() error {
			reader, err := oeis.NewDumpReader(strings.NewReader(dump.String()), "dump")
			for err == nil {
				_, err = reader.Next()
				if err == io.EOF {
					return nil
				}
			}
			return err
		}},
		{name: "weigh", through: func() error { return survey(trivial) }},
		{name: "evaluate", through: func() error { return survey(config) }},
		{name: "store", through: func() error {
			_, err := search(b.Context(), newPath(b), strings.NewReader(dump.String()), config)
			return err
		}},
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for b.Loop() {
		for i := range stages {
			start := time.Now()
			if err := stages[i].through(); err != nil {
				b.Fatal(err)
			}
			stages[i].seconds += time.Since(start).Seconds()
		}
	}
	before := 0.0
	for _, stage := range stages {
		b.ReportMetric(100*(stage.seconds-before)/stages[len(stages)-1].seconds, "%-"+stage.name)
		before = stage.seconds
	}
}
