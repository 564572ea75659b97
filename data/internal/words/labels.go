// Package words is the reader's vocabulary: what headings and names mean, in the common languages.
// Words are shortcuts. Where a file has none of them, its patterns and its shape decide, or the user is asked.
package words

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	jobWords = `jobs?|wo|orders?|tasks?|parts?|products?|items?|lots?|batch|auftrags?|aufträge|tâches?|trabajos?|` +
		`tareas?|tarefas?|lavoro|pedidos?|commandes?|zlecenie|zadanie|заказ|работа|ordine|commessa|opdracht|` +
		`produkt|produit|producto|produto|prodotto|artikel|article|ordem|orden|zakázka|sipariş|工件|订单|ジョブ`
	machineWords = `machines?|m/c|mc|stages?|stations?|maschinen?|máquinas?|maquinas?|macchina|maszyna|станок|машина|` +
		`stroj|makine|机器|機械`
	idWords      = `id|ids|name|names|no|nr|num|number|nummer|numéro|número|n°|#|code|ref|reference|sku|index|label`
	numberSuffix = `[ _#-]*\d+(?: *[(\[:_-].*)?$`
	idSuffix     = `(?:[ _.-]*(?:` + idWords + `))?[.:]?`
	countPrefix  = `(?:n|nb|num|number|no)?[ _]?(?:of)?[ _]?`
)

// Pattern matches whole texts, in any case.
func Pattern(pattern string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(?:` + pattern + `)$`) }

var (
	// JobHeading is the likes of "Job", "Order no." or "Job\Machine", at the head of a column of names.
	JobHeading     = Pattern(`(?:work ?)?(?:` + jobWords + `|j)` + idSuffix + `(?: *[\\/].*)?`)
	MachineHeading = Pattern(`(?:` + machineWords + `|m)` + idSuffix + `(?: *[\\/].*)?`)
	IDHeading      = Pattern(`(?:` + idWords + `|unnamed: 0|)\.?`)
	// JobLabel is the likes of "J1", and MachineLabel of "Machine_2" or "Machine A".
	JobLabel     = Pattern(`(?:` + jobWords + `|j)` + numberSuffix + `|job [a-z]`)
	MachineLabel = Pattern(`(?:` + machineWords + `|m)` + numberSuffix + `|(?:` + machineWords + `) [a-z]`)
	NumberedWord = Pattern(jobWords + `|` + machineWords)

	// The names of variables and keys.
	JobsKey     = Pattern(`n|nj|` + countPrefix + `jobs?(?:_?count)?`)
	MachinesKey = Pattern(`m|nm|` + countPrefix + `(?:machines?|mchs?|stages)(?:_?count)?`)
	TimesKey    = Pattern(`p|pt|t|d|(?:op|proc|process|processing|machine|job)?_?(?:times?|durations?)(?:_?matrix)?`)
	RoutingKey  = Pattern(`.*(?:machine|mch|rout).*`)

	AnswerLabel = Pattern(`(?:(?:best|known|optimal|optimum|result|answer|solution|sequence|` +
		`makespan|cmax|value)[ _:=]*)+`)
	// Placeholder stands where a time is not known yet.
	Placeholder = Pattern(`[-–—?x.…]+|tb[adc]|n\.?/?a\.?|nan|null|none|#[a-z/0]+[!?]?`)
)

// HeadsNames reports whether a heading is that of a column of names, of any kind.
func HeadsNames(heading string) bool {
	return JobHeading.MatchString(heading) || MachineHeading.MatchString(heading) || IDHeading.MatchString(heading)
}

// AllMatch holds if there are texts, and each matches.
func AllMatch(pattern *regexp.Regexp, texts []string) bool {
	return len(texts) > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !pattern.MatchString(text) })
}

// NameAxis reports whether a header's cells are the likes of M1, M2 or J1, J2.
func NameAxis(cells []string) bool {
	isLabel := func(cell string) bool { return MachineLabel.MatchString(cell) || JobLabel.MatchString(cell) }
	return len(cells) > 0 && isLabel(cells[len(cells)-1]) || len(cells) > 2 && isLabel(cells[1])
}

// CountInLetters reports whether texts read A, B, C …
func CountInLetters(texts []string) bool {
	for k, text := range texts {
		if text != string(rune('A'+k)) {
			return false
		}
	}
	return len(texts) > 0
}

var counted = regexp.MustCompile(`^(?:(\D*)\d+|(?:(.*)[ _-])?\p{Lu}(?:$|[ :]))`)

// Series returns what stands before the counter in the likes of "M1", "工程2", "Station B" or "C".
func Series(name string) (stem string, isCounted bool) {
	match := counted.FindStringSubmatch(name)
	if match == nil {
		return "", false
	}
	return strings.ToLower(strings.Trim(match[1]+match[2], " _#-")), true
}

var digitRun = regexp.MustCompile(`\d+`)

// FirstNumber returns the first run of digits in a label, or 0.
func FirstNumber(label string) int {
	n, _ := strconv.Atoi(digitRun.FindString(label))
	return n
}

// Key is equal for names that differ only in case, in spacing, or in whether an accent is part of its letter.
func Key(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFC.String(name))), " ")
}

// Same compares names by their [Key].
func Same(a, b string) bool { return Key(a) == Key(b) }
