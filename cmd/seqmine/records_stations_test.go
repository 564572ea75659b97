package main

import (
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/seqmine/seqmine/cmd/seqmine/internal/methods"
	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

func TestEveryRecordedPlanWithStationsHasItsValueAndBeatsItsTable(t *testing.T) {
	shared := testdata(t, "hybrid")
	file, err := os.Open("../../docs/records-stations.csv.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	records := parseCSV(t, unpacked, ',')
	for _, record := range records {
		instances, err := data.Loader{}.Load(filepath.Join(shared, record["set"], record["instance"]+".txt"))
		if err != nil {
			t.Fatal(err)
		}
		schedule, err := methods.ParseSchedule(record["queues"], instances[0])
		if err != nil {
			t.Fatal(record["instance"], err)
		}
		makespan, table := schedule.Cost(solver.Makespan), instances[0].UpperBound
		if schedule.Check() != nil || fmt.Sprint(makespan, table) != record["value"]+" "+record["previous"] || makespan >= table {
			t.Errorf("%s takes %d, against the table's %d", record["instance"], makespan, table)
		}
	}
	if len(records) < 500 {
		t.Errorf("there are only %d records", len(records))
	}
}
