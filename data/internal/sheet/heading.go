package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// Heading is what a heading, a caption or a row's name says.
type Heading struct {
	Meaning
	Name  string   // without its unit and its count of machines
	Words []string // of the Name
	Base  string   // the same for "Saw", "Saw run", "Saw setup" and "Wait after Saw"

	Unit         solver.Unit
	MinutesFirst bool    // it says mm:ss
	Pieces       float64 // its times are for so many; 0 if it does not say
	IsRate       bool    // its numbers are pieces in a unit of time
	IsPerOrder   bool
	Machines     int // as in "Press (2 machines)"
}

// Is reports whether any of the meanings is among these.
func (m Meaning) Is(wanted Meaning) bool { return m&wanted != 0 }

// IsSetting holds for the name of one of a plan's settings.
func (h Heading) IsSetting() bool { return h.Is(settingNames) }

func without(words []string, meanings Meaning) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return lookUp([]string{word}).Is(meanings) })
}

func has(words []string, meanings Meaning) bool { return len(without(words, meanings)) < len(words) }

var brackets = regexp.MustCompile(`\s*[(\[（][^()\[\]（）]*[)\]）]`)

// ParseHeading reads a heading whole: a word that our lists lack leaves it without a meaning.
func ParseHeading(text string) (h Heading) {
	const longest = 200
	if text = strings.Join(strings.Fields(text), " "); len(text) > longest {
		return Heading{Name: text, Base: text}
	}
	var qualifiers []string
	h.Name = brackets.ReplaceAllStringFunc(text, func(part string) string {
		if h.readQualifier(Words(part)) {
			return ""
		}
		qualifiers = append(qualifiers, Words(part)...)
		return part
	})
	h.Words = Words(brackets.ReplaceAllString(h.Name, ""))
	if lookUp(h.Words) == 0 || len(h.Words) == 1 && h.Words[0] != "d" {
		h.cutTrailingUnit()
	}
	h.Words = strings.Fields(strings.NewReplacer("set up", "setup", "change over", "changeover").Replace(strings.Join(h.Words, " ")))
	h.Base = strings.Join(without(h.Words, filler|run|Time|Setup|Wait|after), " ")
	h.Meaning |= h.meaningOfWords()
	switch {
	case has(qualifiers, money|Remark) && !h.Is(Job|Product):
		h.Meaning = Remark
	case qualifiers != nil && h.Is(Process|Time) || h.Unit == solver.Days && h.Is(Process):
		h.Meaning = Doubtful
	}
	h.Name = cmp.Or(h.Name, text)
	return h
}

// cutTrailingUnit reads the likes of "Saw min", "Saw, h/pc" and "Minutes per piece".
func (h *Heading) cutTrailingUnit() {
	for k, word := range h.Words {
		isLetter := len(word) == 1 && (word != "h" || k > 0 && lookUp(h.Words[k-1:k]).Is(Machine|Station))
		begins := UnitOf(word) != 0 && !isLetter || lookUp([]string{word}).Is(per|piece) && k > 0
		if own := *h; begins && own.readQualifier(h.Words[k:]) && !own.Is(Doubtful) {
			*h, h.Words = own, own.Words[:k]
			return
		}
	}
}

// readQualifier reports whether words give a unit, what a time is for, or a count of machines.
func (h *Heading) readQualifier(words []string) bool {
	text := strings.Join(words, " ")
	if counted := without(words, Machine|Count); len(counted) == 1 && len(words) == 2 && isDigits(counted[0]) {
		h.Machines = int(amountOf(counted[0]))
		return true
	} else if len(words) == 2 && slices.Contains(words, "x") && isDigits(strings.Trim(text, "x ")) {
		h.Machines = int(amountOf(strings.Trim(text, "x ")))
		return true
	} else if strings.Contains(text, "mm") && strings.Trim(text, "hms ") == "" && len(words) > 1 {
		h.MinutesFirst = text == "mm ss"
		return true
	}
	at := slices.IndexFunc(words, func(word string) bool { return lookUp([]string{word}).Is(per) })
	above, below := without(words, filler), []string(nil)
	if at >= 0 {
		above, below = without(words[:at], filler), words[at+1:]
	}
	pieces := 1.0
	if len(below) > 1 && isDigits(below[0]) {
		pieces, below = amountOf(below[0]), below[1:]
	}
	unit, rateUnit := UnitOf(strings.Join(above, " ")), UnitOf(strings.Join(below, " "))
	switch {
	case rateUnit != 0 && lookUp(above).Is(piece):
		h.Unit, h.Pieces, h.IsRate = rateUnit, 1, true
	case unit == 0 && len(above) > 0 || unit == 0 && at < 0:
		return false
	case lookUp(below).Is(piece):
		h.Unit, h.Pieces = cmp.Or(unit, h.Unit), max(pieces, 1)
	case at < 0 || lookUp(below).Is(batch|Job):
		h.Unit, h.IsPerOrder = cmp.Or(unit, h.Unit), at >= 0
	default:
		h.Meaning = Doubtful // for some amount that we do not know
		return false
	}
	return true
}

func (h Heading) meaningOfWords() Meaning {
	if whole := lookUp(h.Words); whole != 0 && whole != run {
		return whole | h.processOf(h.Words)
	}
	core := without(h.Words, filler)
	bare := without(core, Time|run)
	undated, unnumbered := without(bare, day), without(core, id)
	last := core[max(len(core)-1, 0):]
	switch sides := strings.Split(strings.Join(h.Words, " "), " / "); {
	case len(sides) == 2 && lookUp(sides[:1]).Is(From|To) && lookUp(sides[1:]).Is(From|To):
		return Corner | lookUp(sides[:1])&To
	case len(sides) == 2 && lookUp(sides[:1]).Is(Job|Machine) && lookUp(sides[1:]).Is(Job|Machine):
		return lookUp(sides[:1])
	case len(core) == 0 && h.Unit == 0 && h.Pieces == 0:
		return 0
	case len(bare) == 0:
		return Time
	case lookUp(core) != 0:
		return lookUp(core) | h.processOf(core)
	case has(core, money):
		return Remark
	case len(core) < 4 && has(core[:1], From|To) != has(last, From|To) && !isCounter(last[0]) && !has(core, Release|Doubtful):
		return (lookUp(core[:1]) | lookUp(last)) & (From | To)
	case has(core, Setup) && !has(core, Doubtful):
		return Setup
	case has(core[:1], Wait) && (has(core, after) || len(bare) == 1):
		return Wait
	case lookUp(undated).Is(dated) && len(undated) < len(bare), len(undated) > 1 && len(undated) < len(bare) && has(undated[len(undated)-1:], Due):
		return Due
	case lookUp(undated).Is(Due | Release | Total):
		return lookUp(undated) & (Due | Release | Total)
	case has(core, number) && lookUp(without(core, number|id)).Is(Machine|Count):
		return Count
	case has(core, number) && lookUp(without(core, number|id)).Is(Job):
		if has(core[:1], number) && (len(core) < len(h.Words) || has(last, JobCount)) || !has(core, id) {
			return JobCount
		}
		return Job
	case len(unnumbered) < len(core) && lookUp(unnumbered).Is(Job|Product|Machine|Station|Step|Family|Remark):
		return lookUp(unnumbered)&^(Process|Count) | Identifier
	case has(last, id) && h.Unit == 0:
		return Identifier
	case lookUp(without(bare, Job|Product)).Is(Remark | Quantity | Family | Priority):
		return lookUp(without(bare, Job|Product)) & (Remark | Quantity | Family | Priority)
	case has(core, Doubtful|Wait|Buffer|Total|Start):
		return Doubtful
	}
	return h.processOf(bare)
}

// processOf holds for words that each name a process or a kind of machine, perhaps with a counter after them.
func (h Heading) processOf(words []string) Meaning {
	if last := len(words) - 1; last > 0 && isCounter(words[last]) {
		words = words[:last]
	}
	if lookUp(words).Is(Process) {
		return Process
	}
	for _, word := range words {
		if !isProcess(word) && !lookUp([]string{word}).Is(tool|Machine|Station) {
			return 0
		}
	}
	if slices.ContainsFunc(words, isProcess) {
		return Process
	}
	return 0
}

// isProcess also knows the likes of "cutting", "shaper" and "Schneidzeit" by their verbs.
func isProcess(word string) bool {
	for _, ending := range []string{"", "ing", "er", "zeit", "tijd"} {
		stem, hasEnding := strings.CutSuffix(word, ending)
		for _, verb := range []string{stem, stem + "e", stem + "n", stem + "en", stem[:max(len(stem)-1, 0)]} {
			isDoubled := len(verb) >= len(stem) || len(stem) > 2 && stem[len(stem)-1] == stem[len(stem)-2]
			if hasEnding && isDoubled && (ending != "" || verb == word) && lookUp([]string{verb}).Is(Process) {
				return true
			}
		}
	}
	return false
}

func isCounter(word string) bool {
	return isDigits(word) || len(word) == 1 && word[0] >= 'a' && word[0] <= 'z'
}

// Series parts the likes of "M1", "Station B" and "3" into a stem and a place. The place is −1 if there is none.
func (h Heading) Series() (stem string, place int) {
	words := strings.Fields(h.Base)
	if len(words) > 2 && isDigits(words[1]) && lookUp(words[:1]).Is(Machine|Station) {
		words = words[:2] // as in "M1: Saw"
	} else if len(words) == 0 || !isCounter(words[len(words)-1]) {
		words = h.Words // a letter may be a filler elsewhere
	}
	last := len(words) - 1
	if last < 0 || !isCounter(words[last]) {
		return "", -1
	}
	if stem = strings.Join(words[:last], " "); isDigits(words[last]) {
		return stem, int(amountOf(words[last]))
	}
	return stem, int(words[last][0]-'a') + 1
}

// IsOfMachines holds for the likes of "M1" and "Stage B", and IsOfJobs for those of "J1".
func (h Heading) IsOfMachines() bool { return h.stemIs(Machine | Station | Step) }

// IsOfJobs: see [Heading.IsOfMachines].
func (h Heading) IsOfJobs() bool { return h.stemIs(Job | Product) }

func (h Heading) stemIs(meanings Meaning) bool {
	stem, place := h.Series()
	return place >= 0 && lookUp([]string{stem}).Is(meanings)
}

// IsDueIfDated holds for the likes of "Delivery", which may name a station too.
func (h Heading) IsDueIfDated() bool { return h.Is(dated) }

// SaysTotal holds for the likes of "Total Monday".
func (h Heading) SaysTotal() bool { return has(h.Words, Total) }

// SaysTimes holds for the likes of "Processing times of each job", but not for those of "Setup times".
func (h Heading) SaysTimes() bool {
	return has(h.Words, Time) && !has(h.Words, Setup|Doubtful|Wait|Release|Due|Down)
}

// IsGeneric holds for the likes of "Sheet2".
func (h Heading) IsGeneric() bool {
	return !slices.ContainsFunc(strings.Fields(h.Base), func(word string) bool { return !isDigits(word) && !lookUp([]string{word}).Is(Generic|Family) })
}
