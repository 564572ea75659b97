package data

import (
	"regexp"
	"slices"
	"strings"
)

// The words by which headers and labels tell jobs from machines. They are shortcuts: where
// a file has none of them, its patterns and its shape decide, or the user is asked.
const (
	jobWords = `jobs?|orders?|tasks?|parts?|products?|items?|lots?|batch|auftrags?|aufträge|tâches?|trabajos?|` +
		`tareas?|tarefas?|lavoro|pedidos?|commandes?`
	machineWords = `machines?|m/c|mc|stages?|stations?|maschinen?|máquinas?|maquinas?|macchina`
	idWords      = `id|ids|name|names|no|nr|num|number|nummer|numéro|número|n°|#|code|ref|reference|sku|index|label`
	numberSuffix = `[ _#-]*\d+(?: *[(\[:_-].*)?$`
	idSuffix     = `(?:[ _.-]*(?:` + idWords + `))?[.:]?`
	countPrefix  = `(?:n|nb|num|number|no)?[ _]?(?:of)?[ _]?`
)

func words(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(?:` + pattern + `)$`) }

var (
	// "Job", "Order no." or "Job\Machine", at the head of a column of names.
	jobHeading     = words(`(?:work ?)?(?:` + jobWords + `|j)` + idSuffix + `(?: *[\\/].*)?`)
	machineHeading = words(`(?:` + machineWords + `|m)` + idSuffix + `(?: *[\\/].*)?`)
	idHeading      = words(`(?:` + idWords + `|unnamed: 0|)\.?`)
	// "J1", "Machine_2" or "Machine A".
	jobLabel     = words(`(?:` + jobWords + `|j)` + numberSuffix + `|job [a-z]`)
	machineLabel = words(`(?:` + machineWords + `|m)` + numberSuffix + `|(?:` + machineWords + `) [a-z]`)
	numberedWord = words(jobWords + `|` + machineWords)

	// The names of variables and keys.
	jobsKey     = words(`n|nj|` + countPrefix + `jobs?(?:_?count)?`)
	machinesKey = words(`m|nm|` + countPrefix + `(?:machines?|mchs?|stages)(?:_?count)?`)
	timesKey    = words(`p|pt|t|d|(?:op|proc|process|processing)?_?(?:times?|durations?)(?:_?matrix)?`)
	routingKey  = words(`.*(?:machine|mch|rout).*`)

	unit       = words(`(?:[(\[].*[)\]]|units?|m?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|)\.?`)
	totalLabel = words(`(?:grand |row |job )?(?:totals?|totale|sum|summe|gesamt|somme|suma)` +
		`(?:[ _]time)?(?: *\(.*\))?:?`)
	summaryLabel = words(`(?:average|avg|mean|min|max|makespan|flowtime):?`)
	answerLabel  = words(`(?:(?:best|known|optimal|optimum|result|answer|solution|sequence|` +
		`makespan|cmax|value)[ _:=]*)+`)
	otherColumn  = words(`(?:due|deadline|release|priority|weight|qty|quantity)(?:[ _]?(?:date|time))?(?: *\(.*\))?`)
	notesHeading = words(`notes?|comments?|remarks?|description|status|customer|bemerkung|kommentar|remarques?|notas?`)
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
	first := 0
	for k, cell := range cells {
		number, isWhole := wholeNumber(cell)
		if k == 0 {
			first = min(number, 1)
		}
		if !isWhole || number != first+k {
			return false
		}
	}
	return len(cells) > 0
}

// countsInLetters reports whether cells read A, B, C …
func countsInLetters(cells []string) bool {
	for k, cell := range cells {
		if cell != string(rune('A'+k)) {
			return false
		}
	}
	return len(cells) > 0
}

var counted = regexp.MustCompile(`^(?:(\D*)\d+|(?:(.*)[ _-])?\p{Lu}(?:$|[ :]))`)

// seriesOf returns what stands before the counter in the likes of "M1", "工程2", "Station B" or "C".
func seriesOf(name string) (stem string, isCounted bool) {
	match := counted.FindStringSubmatch(name)
	if match == nil {
		return "", false
	}
	return strings.ToLower(strings.Trim(match[1]+match[2], " _#-")), true
}
