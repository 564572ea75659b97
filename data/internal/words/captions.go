package words

import (
	"regexp"
	"slices"
	"strings"
)

var (
	setupWords = setOf("setup,setups,changeover,changeovers,sdst,rüsten,rüst,rüstzeit,rüstzeiten,rüstmatrix,umrüsten," +
		"umrüstzeit,umrüstzeiten,ruesten,ruestzeit,ruestzeiten,réglage,réglages,changement,changements,preparación," +
		"cambio,cambios,preparação,troca,attrezzaggio,omstel,omstellen,omsteltijd,omsteltijden,przezbrojenie," +
		"przezbrojenia,przezbrojeń,seřízení,переналадка,переналадки,наладка,ställtid,段取り,段取,换型,换模")
	twoWordSetup = strings.NewReplacer("set up", "setup", "change over", "changeover")
	firstWords   = setOf("start,initial,first,none,idle,empty,clean,anfang,début,inicio,inizio,początek,начало")
	costWords    = setOf("cost,costs,price,prices,distance,distances,kosten,rüstkosten,coût,coûts,coste,costo,koszt,km")
	otherSheets  = setOf("setting,settings,parameter,parameters,config,configuration,options,legend,readme,info," +
		"summary,results,calendar,shifts,prices,customers,value,default,einstellung,einstellungen,wert,paramètre," +
		"paramètres,valeur,ajustes,parámetro,parámetros,configuración,valor,impostazioni,parametri,valore," +
		"instellingen,waarde,ustawienia,parametr,parametry,wartość,настройки,параметр,параметры,значение,設定,设置")
	orderSheets = setOf("orders,jobs,aufträge,commandes,pedidos,ordini,zlecenia,заказы")
	fromTo      = regexp.MustCompile(`^(.+?)\s*(?:[/\\|]|-?>|→)\s*(.+)$`)
)

func setupTokens(text string) []string {
	return strings.Fields(twoWordSetup.Replace(strings.Join(core(text), " ")))
}

// SaysSetup reports whether a heading, a caption or a sheet's name speaks of setups.
func SaysSetup(text string) bool { return slices.ContainsFunc(setupTokens(text), setupWords.has) }

// SaysCost reports whether it speaks of money or distance.
func SaysCost(text string) bool {
	return slices.ContainsFunc(Tokens(text), costWords.has) || strings.ContainsAny(text, "$€£")
}

// SaysOther holds for the name or a heading of a table of settings or the like.
func SaysOther(text string) bool { return otherSheets[strings.Join(Tokens(text), " ")] }

// SaysTimes holds for a name such as "Processing times" or "Orders".
func SaysTimes(text string) bool {
	return Of(text, false) == Time || orderSheets[strings.Join(Tokens(text), " ")]
}

// SaysFirst holds for the row of a changeover matrix that is for the first job.
func SaysFirst(text string) bool {
	return firstWords[strings.Join(without(Tokens(text), fillers, setupWords), " ")]
}

// MachineOf returns the same text for "Saw setup", "Saw run (min)" and "Saw".
func MachineOf(heading string) string {
	return strings.Join(without(setupTokens(heading), setupWords, runWords, timeWords, fillers), " ")
}

// WithoutRun turns "Saw run" into "Saw".
func WithoutRun(heading string) string {
	kept := slices.DeleteFunc(strings.Fields(strings.ReplaceAll(heading, "_", " ")), func(word string) bool {
		return len(word) > 1 && MachineOf(word) == ""
	})
	if len(kept) == 0 {
		return heading
	}
	return strings.Trim(strings.Join(kept, " "), " -:,")
}

// Corner reads the corner of a changeover matrix, such as "From / to", and says whether the rows are the next job.
func Corner(text string) (isCorner, isReversed bool) {
	parts := Tokens(text)
	if match := fromTo.FindStringSubmatch(text); match != nil {
		parts = match[1:]
	}
	if len(parts) == 0 || len(parts) > 2 {
		return false, false
	}
	// "De" and "da" are fillers elsewhere.
	meaning := func(part string) Meaning {
		if Same(part, "de") || Same(part, "da") {
			return From
		}
		return Of(part, false)
	}
	first, last := meaning(parts[0]), meaning(parts[len(parts)-1])
	isReversed = first == To && (last == From || len(parts) == 1 && len(text) > 1)
	return isReversed || first == From && (len(text) > 1), isReversed
}

var fromOrTo = regexp.MustCompile(`^(?:(from|von|to|nach) ?(.*)|(.*?) ?(from|von|to|nach))$`)

// FromAndTo returns which two headings are the likes of "fromsetup" and "tosetup", or "Colour from" and "Colour to".
func FromAndTo(header []string) (from, to int, found bool) {
	places := map[[2]string]int{} // from 1, by direction and noun
	for k, heading := range header[:min(len(header), 20)] {
		if match := fromOrTo.FindStringSubmatch(strings.Join(Tokens(heading), " ")); match != nil {
			noun := match[2] + match[3]
			places[[2]string{strings.NewReplacer("von", "from", "nach", "to").Replace(match[1] + match[4]), noun}] = k + 1
			if from, to := places[[2]string{"from", noun}], places[[2]string{"to", noun}]; from*to > 0 {
				return from - 1, to - 1, true
			}
		}
	}
	return 0, 0, false
}
