package store

import (
	"encoding/json"

	"github.com/seqmine/seqmine/solver"
)

// encodeOperations writes a plan with stations as JSON, which the view `operations` takes apart. Each machine
// has a list of its operations: the job, the station, the machine's number there, the start and the end.
func encodeOperations(in *solver.Instance, plan *solver.Schedule) string {
	var machines [][][5]int64
	for machine, own := range in.AllMachines() {
		if in.Stations() == nil || len(plan.Order()) == 0 {
			return "[]"
		}
		operations := [][5]int64{}
		for _, op := range plan.OnMachine(machine) {
			operations = append(operations, [5]int64{int64(op.Job + 1), int64(own.Station + 1), int64(own.Number + 1), op.Start, op.End})
		}
		machines = append(machines, operations)
	}
	encoded, _ := json.Marshal(machines) // numbers always encode
	return string(encoded)
}

func decodeQueues(encoded string) (queues [][]int, err error) {
	var machines [][][5]int64
	err = json.Unmarshal([]byte(encoded), &machines)
	for _, operations := range machines {
		var queue []int
		for _, op := range operations {
			queue = append(queue, int(op[0]-1))
		}
		queues = append(queues, queue)
	}
	return queues, err
}
