package plots

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/seqmine/seqmine/plots/table"
)

// labelled follows a name with whatever else is to be shown of the job.
func (p Plan) labelled(name string, job int) string {
	var texts []string
	for _, label := range p.Shop.Labels {
		if job+1 < len(label) && label[job+1] != "" {
			texts = append(texts, label[job+1])
		}
	}
	if texts == nil {
		return name
	}
	return fmt.Sprintf("%s (%s)", name, strings.Join(texts, ", "))
}

func (p Plan) machineLabel(i int) string {
	return cmp.Or(p.machines[i].Name, "machine "+p.machineName(i))
}

// machineName is the station's number, and the machine's if it has several, where there is no name.
func (p Plan) machineName(i int) string {
	own := p.machines[i]
	if s := p.Shop.Stations(); own.Name == "" && s != nil && s.Counts[own.Station] > 1 {
		return fmt.Sprint(own.Station+1, " ", own.Number+1)
	}
	return cmp.Or(own.Name, strconv.Itoa(own.Station+1))
}

// repeatsNames holds where a name alone does not say which job is meant, once it has been written and read.
func (p Plan) repeatsNames() bool {
	seen := map[string]bool{}
	for job := range p.Shop.Jobs() {
		name := strings.TrimPrefix(table.Printable(p.Shop.JobName(job), "\t\r\n"), "'")
		seen[norm.NFC.String(strings.Join(strings.Fields(name), " "))] = true
	}
	return len(seen) < p.Shop.Jobs()
}

// word takes in the marks that follow it.
var word = regexp.MustCompile(`[\pL\pN\pM]+[^\pL\pN\pM]*|[^\pL\pN\pM]+`)

// withoutShared drops the words with which all names begin or end, so that what is left tells them apart.
func withoutShared(names []string) (rest []string) {
	var words [][]string
	for _, name := range names {
		words = append(words, word.FindAllString(name, -1))
	}
	for range 2 {
		isOwn := func(own []string) bool { return len(own) < 2 || own[0] != words[0][0] }
		for len(words) > 1 && !slices.ContainsFunc(words, isOwn) {
			for k := range words {
				words[k] = words[k][1:]
			}
		}
		for _, own := range words {
			slices.Reverse(own)
		}
	}
	for _, own := range words {
		rest = append(rest, strings.TrimSpace(strings.Join(own, "")))
	}
	return rest
}

// cutInside shortens a text to so many letters. It keeps both ends, as names often differ only in the last.
func cutInside(text string, letters int) string {
	runes := []rune(text)
	if len(runes) <= letters {
		return text
	}
	return string(runes[:(letters-1)/2]) + "…" + string(runes[len(runes)-letters/2:])
}

const longestName = 32

// briefName is a job's name, or its telling part if it is long.
func (p Plan) briefName(job int) string {
	if name := p.Shop.JobName(job); utf8.RuneCountInString(name) <= longestName {
		return name
	}
	return cutInside(p.ownPart(job), longestName)
}

// shortName is a job in a sentence.
func (p Plan) shortName(job int) string {
	if p.Shop.JobNames == nil {
		return "job " + p.briefName(job)
	}
	return p.briefName(job)
}

// ownPart is what a job's name does not share with all others.
func (p Plan) ownPart(job int) string {
	if job < len(p.ownParts()) && p.ownParts()[job] != "" {
		return p.ownParts()[job]
	}
	return p.Shop.JobName(job)
}

// listed names the first few, and counts the rest.
func listed(items []string) string {
	const mostListed = 10
	if more := len(items) - mostListed; more > 0 {
		items = append(items[:mostListed:mostListed], fmt.Sprintf("and %d more", more))
	}
	return strings.Join(items, ", ")
}
