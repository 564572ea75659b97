package data

import (
	"regexp"
	"slices"
	"strconv"
)

// The words by which headers and labels tell jobs from machines.
const (
	jobWords     = `jobs?|orders?|tasks?|parts?|products?|items?|lots?|batch|auftrags?|aufträge|tâches?|trabajos?|tareas?|tarefas?|lavoro|pedidos?|commandes?`
	machineWords = `machines?|m/c|mc|stages?|stations?|maschinen?|máquinas?|maquinas?|macchina`
	idWords      = `id|ids|name|names|no|nr|num|number|nummer|numéro|número|n°|#|code|ref|reference|sku|index|label`
	numberSuffix = `[ _#-]*\d+(?: *[(\[:_-].*)?$`
	idSuffix     = `(?:[ _.-]*(?:` + idWords + `))?[.:]?`
)

var (
	// "Job", "Order no." or "Job\Machine", at the head of a column of names.
	jobHeading     = regexp.MustCompile(`(?i)^(?:work ?)?(?:` + jobWords + `|j)` + idSuffix + `(?: *[\\/].*)?$`)
	machineHeading = regexp.MustCompile(`(?i)^(?:` + machineWords + `|m)` + idSuffix + `(?: *[\\/].*)?$`)
	idHeading      = regexp.MustCompile(`(?i)^(?:` + idWords + `|unnamed: 0|)\.?$`)
	// "J1" or "Machine_2".
	jobLabel     = regexp.MustCompile(`(?i)^(?:` + jobWords + `|j)` + numberSuffix)
	machineLabel = regexp.MustCompile(`(?i)^(?:` + machineWords + `|m)` + numberSuffix)
	numberedWord = regexp.MustCompile(`(?i)^(?:` + jobWords + `|` + machineWords + `)$`)

	unit         = regexp.MustCompile(`(?i)^(?:[(\[].*[)\]]|units?|m?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|)\.?$`)
	totalLabel   = regexp.MustCompile(`(?i)^(?:grand |row |job )?(?:totals?|totale|sum|summe|gesamt|somme|suma)(?:[ _]time)?(?: *\(.*\))?:?$`)
	summaryLabel = regexp.MustCompile(`(?i)^(?:average|avg|mean|min|max|makespan|flowtime):?$`)
	otherColumn  = regexp.MustCompile(`(?i)^(?:due|deadline|release|priority|weight|qty|quantity)(?:[ _]?(?:date|time))?(?: *\(.*\))?$`)
)

// headsNames reports whether a heading is that of a column of names, of any kind.
func headsNames(heading string) bool {
	return jobHeading.MatchString(heading) || machineHeading.MatchString(heading) || idHeading.MatchString(heading)
}

func allMatch(pattern *regexp.Regexp, cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !pattern.MatchString(cell) })
}

// countsUp reports whether cells read 1, 2, 3 … or 0, 1, 2 …
func countsUp(cells []string) bool {
	for _, first := range []int{0, 1} {
		matched := 0
		for matched < len(cells) && cells[matched] == strconv.Itoa(first+matched) {
			matched++
		}
		if matched == len(cells) {
			return matched > 0
		}
	}
	return false
}
