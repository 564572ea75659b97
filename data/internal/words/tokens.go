package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/solver"
)

// set holds phrases as [Tokens] would give them, joined by spaces.
type set map[string]bool

func setOf(list string) set {
	s := set{}
	for phrase := range strings.SplitSeq(list, ",") {
		s[strings.Join(Tokens(phrase), " ")] = true
	}
	return s
}

func (s set) has(token string) bool { return s[token] }

var plainLetters = strings.NewReplacer("ł", "l", "ß", "ss", "ı", "i", "ø", "o", "#", " no ", "№", " no ", "°", "o", "º", "o")

// Tokens cuts a heading into words, in lower case and without accents. "dueDate_2" has three.
func Tokens(heading string) []string {
	const longest = 200
	var spaced strings.Builder
	var previous rune
	for _, r := range norm.NFD.String(heading[:min(len(heading), longest)]) {
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		if unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	isGap := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.FieldsFunc(plainLetters.Replace(spaced.String()), isGap)
}

// Mentions reports whether a text has all of a name's words, in a row.
func Mentions(text, name string) bool {
	joined := func(text string) string { return " " + strings.Join(Tokens(text), " ") + " " }
	return joined(name) != "  " && strings.Contains(joined(text), joined(name))
}

var units = map[solver.Unit]set{
	solver.Seconds: setOf("s,sec,secs,second,seconds,sek,sekunden,secondes,seg,segundos,secondi,sekundy,сек,с,秒"),
	solver.Minutes: setOf("min,mins,minute,minutes,minuten,minutos,minuti,minut,minuty,minuter,mn,dk,dakika,мин," +
		"минут,минуты,分,分钟"),
	solver.Hours: setOf("h,hr,hrs,hour,hours,std,stunde,stunden,heure,heures,hora,horas,ora,ore,uur,uren,godz," +
		"godziny,hod,hodiny,timmar,saat,ч,час,часы,часов,時間,小时"),
	solver.Days: setOf("d,day,days,tag,tage,jour,jours,dia,dias,giorni,dagen,dni,дн,дни,дней,天"),
}

func unitOf(token string) solver.Unit {
	for unit, names := range units {
		if names[token] {
			return unit
		}
	}
	return 0
}

// UnitAfterNumber returns the unit in the likes of "45 min", or 0. "3D" and "5S" are names.
func UnitAfterNumber(word string) solver.Unit {
	if word == "m" {
		return solver.Minutes
	}
	if tokens := Tokens(word); len(tokens) == 1 && word != "D" && word != "S" {
		return unitOf(tokens[0])
	}
	return 0
}

var (
	bracketed    = regexp.MustCompile(`\s*[(\[（]([^()\[\]]*)[)\]）]\s*$`)
	unitRow      = Pattern(`(?:[(\[].*[)\]]|units?|einheit|ms|kg|pcs|date|h+:mm(?::ss)?|mm:ss|)\.?`)
	minutesFirst = regexp.MustCompile(`(?i)(?:^|[^:\pL])(?:mm?|min):(?:ss?|sec)\b`)
)

// Unit returns the unit that a heading names, as in "Saw (min)", "saw_hours" or "Minutes", or 0.
func Unit(heading string) solver.Unit {
	if match := bracketed.FindStringSubmatch(heading); match != nil {
		if unit, basis := Per(heading); basis != Unsaid {
			return unit
		}
		// "Oven (D)" is the fourth oven.
		inner := slices.DeleteFunc(Tokens(match[1]), func(token string) bool { return fillers[token] || timeWords[token] })
		if len(inner) == 1 && match[1] != "D" && match[1] != "S" {
			return unitOf(inner[0])
		}
		return 0
	}
	tokens := Tokens(heading)
	if len(tokens) == 0 {
		return 0
	}
	last := tokens[len(tokens)-1]
	// A letter may count the machines, and "Tag" and "Second" may name one.
	isPlain := len(last) > 1 && !mayBeNames[last] || last == "h" && len(tokens) > 1 && strings.HasSuffix(heading, "h")
	if !isPlain {
		return 0
	}
	return unitOf(last)
}

// Basis is what a heading says that its times are for.
type Basis int

const (
	Unsaid Basis = iota
	PerPiece
	PerOrder
	Rate // pieces in a unit of time
)

var (
	ratio      = regexp.MustCompile(`(?i)^(.*?)(?:/| (?:per|pro|je|par|por|na) )(.+)$`)
	batchWords = setOf("batch,lot,order,job,run,load,los,charge,auftrag,commande,lote,pedido,lotto,partia,partię,партия,партию,заказ")
)

// Per reads the likes of "Pack (min/pc)", "Mix (min per batch)" and "Fill (pcs/h)".
func Per(heading string) (solver.Unit, Basis) {
	inner := bracketed.FindStringSubmatch(heading)
	if inner == nil {
		return 0, Unsaid
	}
	parts := ratio.FindStringSubmatch(inner[1])
	if parts == nil || strings.ContainsAny(inner[1], "0123456789$€£") {
		return 0, Unsaid
	}
	above, below := UnitAfterNumber(strings.TrimSpace(parts[1])), UnitAfterNumber(strings.TrimSpace(parts[2]))
	switch {
	case above != 0 && below == 0 && slices.ContainsFunc(Tokens(parts[2]), batchWords.has):
		return above, PerOrder
	case above != 0 && below == 0:
		return above, PerPiece
	case above == 0 && below != 0:
		return below, Rate
	}
	return 0, Unsaid
}

var mayBeNames = setOf("tag,second,sec,seg,day,ore,ora,dia,std,hod,mn,dk,jour,с")

// IsUnit holds for a cell in a row of units.
func IsUnit(text string) bool {
	return unitRow.MatchString(text) || len(Tokens(text)) == 1 && UnitAfterNumber(text) != 0
}

// SaysMinutesFirst holds for a heading such as "Saw (mm:ss)".
func SaysMinutesFirst(heading string) bool { return minutesFirst.MatchString(heading) }

// months has the starts of each month's names.
var months = [12]string{
	"jan ene gen sty янв", "feb fev lut фев", "mar maer mrz maa mrt мар", "apr avr abr kwi апр", "may mai mag mei maj ма",
	"jun juin giu cze июн", "jul juil lug lip июл", "aug aou ago sie авг", "sep set wrz сен", "oct okt ott out paz окт",
	"nov lis ноя", "dec dez dic gru дек",
}

// Month returns the number of a month's name, or 0.
func Month(name string) int {
	folded := strings.Join(Tokens(name), "")
	for k, starts := range months {
		begins := func(start string) bool { return strings.HasPrefix(folded, start) }
		if slices.ContainsFunc(strings.Fields(starts), begins) {
			return k + 1
		}
	}
	return 0
}
