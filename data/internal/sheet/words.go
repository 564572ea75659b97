package sheet

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/solver"
)

// Meaning is a set of the things that a heading can say. words.txt has the words for each.
type Meaning uint64

// The meanings, in the order of meaningNames.
const (
	Job Meaning = 1 << iota
	Product
	Machine
	Station
	Step
	Time
	Process  // work that takes a machine
	Doubtful // a time that may be no work, such as drying, or a row that may be no job
	Due
	Release
	Weight
	Family
	Quantity
	Priority
	Identifier
	Remark // anything else that no plan needs
	Total
	Route
	Buffer
	Count // of a station's machines
	Names // of those
	Setup
	Wait
	From
	To
	Corner // of a matrix of setups
	First  // its row for the first job
	Down
	Setting
	Unit
	Start
	Shifts
	DaysOff
	Objective
	Flow
	Overtake
	LeaveOut
	ReadAs
	JobCount
	Answer
	Generic // a sheet's name that says nothing

	// These only help to read other words.
	filler
	run
	dated // a due date, but only with a word for a date
	day
	id
	per
	piece
	batch
	money
	after
	tool
	number

	settingNames = Unit | Start | Shifts | DaysOff | Objective | Flow | Overtake | LeaveOut | ReadAs
)

const meaningNames = `job product machine station step time process doubtful due release weight family quantity priority
	identifier remark total route buffer count names setup wait from to corner first down setting unit start shifts days-off
	objective flow overtake leave-out read-as job-count answer generic filler run dated day id per piece batch money after tool number`

//go:embed words.txt
var wordsText string

type vocabulary struct {
	meanings map[string]Meaning
	units    map[string]solver.Unit
	months   map[string]int
}

var known = sync.OnceValue(func() (v vocabulary) {
	v = vocabulary{map[string]Meaning{}, map[string]solver.Unit{}, map[string]int{}}
	for _, section := range strings.Split(wordsText, "\n[")[1:] {
		name, list, _ := strings.Cut(section, "]")
		meaning := slices.Index(strings.Fields(meaningNames), name)
		unit, _ := solver.ParseUnit(name)
		for k, phrase := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == '\n' }) {
			switch key := strings.Join(Words(phrase), " "); {
			case meaning >= 0:
				v.meanings[key] |= 1 << meaning
			case unit != 0:
				v.units[key] = unit
			default:
				v.months[key] = k%12 + 1
			}
		}
	}
	return v
})

func lookUp(words []string) Meaning { return known().meanings[strings.Join(words, " ")] }

// UnitOf returns the unit of time that a word names, or 0.
func UnitOf(word string) solver.Unit { return known().units[strings.Join(Words(word), " ")] }

// monthOf takes a month's name, or its first three or more letters.
func monthOf(word string) (month int) {
	start := strings.Join(Words(word), " ")
	for name, own := range known().months {
		if len(start) >= 3 && strings.HasPrefix(name, start) {
			if month != 0 && month != own {
				return known().months[start]
			}
			month = own
		}
	}
	return month
}

var plainLetters = strings.NewReplacer("ß", "ss", "ł", "l", "ı", "i", "ø", "o")

// Words parts a text at punctuation, at capitals and between letters and digits, without case or accents. A slash is a word.
func Words(text string) (words []string) {
	var word []rune
	var last rune
	for _, r := range norm.NFKD.String(text) + " " {
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		isPart := unicode.IsLetter(r) || unicode.IsDigit(r)
		if word != nil && (!isPart || unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last)) {
			words, word = append(words, plainLetters.Replace(string(word))), nil
		}
		if last = r; isPart {
			word = append(word, unicode.ToLower(r))
		} else if strings.ContainsRune("/\\#%$€£", r) {
			words = append(words, strings.Replace(string(r), `\`, "/", 1))
		}
	}
	return words
}

// Key is equal for names that differ only in case, in spacing, or in whether an accent is part of its letter.
func Key(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFC.String(name))), " ")
}
