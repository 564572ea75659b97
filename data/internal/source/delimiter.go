package source

import (
	"regexp"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/ledger"
)

// delimiters are in order of precedence: a file of one kind may well hold the later ones too.
var delimiters = []rune{';', '\t', '|', ',', grid.Spaces}

var excelHint = regexp.MustCompile(`^"?sep=([;\t|,])"?[;\t|,]*\n`)

// detectDelimiter picks the first delimiter under which most rows of times come out as numbers.
func detectDelimiter(text string) (delimiter rune, rest string) {
	if hint := excelHint.FindStringSubmatch(text[:min(len(text), 1024)]); hint != nil {
		return rune(hint[1][0]), text[len(hint[0])-1:]
	}
	sample := sampleOf(text)
	clean, plausible := make([]int, len(delimiters)), make([]int, len(delimiters))
	for d, delimiter := range delimiters {
		if delimiter != grid.Spaces && !strings.ContainsRune(sample, delimiter) {
			continue
		}
		rows, _ := (&reader{Ledger: ledger.New("", ledger.Options{}), delimiter: delimiter}).split(sample)
		for _, r := range rows {
			// A planner's row may have more words than numbers.
			values, _ := r.Count()
			if len(r.Cells) < 2 || !r.IsData() && (values < 2 || delimiter == grid.Spaces) {
				continue
			}
			plausible[d]++
			if !slices.ContainsFunc(r.Cells, isMiscut) {
				clean[d]++
			}
		}
	}
	for _, scores := range [][]int{clean, plausible} {
		for d, score := range scores {
			if score > 0 && 2*score >= slices.Max(scores) {
				return delimiters[d], text
			}
		}
	}
	// Nothing reads well; the likeliest delimiter gives the clearest error.
	for _, delimiter := range delimiters {
		if 2*strings.Count(sample, string(delimiter)) > strings.Count(sample, "\n") {
			return delimiter, text
		}
	}
	return grid.Spaces, text
}

// sampleOf returns a text's first lines.
func sampleOf(text string) string {
	const sampleBytes = 1 << 16
	sample := text[:min(len(text), sampleBytes)]
	if end := strings.LastIndexByte(sample, '\n'); end > 0 && len(text) > sampleBytes {
		return sample[:end]
	}
	return sample
}

var markdownRule = regexp.MustCompile(`(?m)^[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*$`)

var codeFence = regexp.MustCompile("(?m)^```\\w*$")

// withoutMarkdown blanks code fences and the rule under a table's header, and removes its emphasis.
func withoutMarkdown(text string) string {
	if strings.Contains(text, "```") {
		text = codeFence.ReplaceAllString(text, "")
	}
	if !strings.Contains(sampleOf(text), "|") {
		return text
	}
	for _, at := range markdownRule.FindAllStringIndex(sampleOf(text), 1) {
		// Elsewhere, such a line is a row of missing times.
		headerStart := strings.LastIndexByte(strings.TrimRight(text[:at[0]], "\n"), '\n') + 1
		isFirstRule := !strings.Contains(text[:headerStart], "|")
		if isFirstRule && strings.Contains(text[headerStart:at[0]], "|") {
			return strings.NewReplacer("**", "", "`", "", `\|`, "/").Replace(text[:at[0]] + text[at[1]:])
		}
	}
	return text
}

var joinedNumbers = regexp.MustCompile(`\d[ ;\t|,]+\d|[;\t|]`)

// isMiscut holds for text such as "2 1", which is several cells under the right delimiter.
func isMiscut(cell grid.Cell) bool { return cell.IsWord() && joinedNumbers.MatchString(cell.Text) }
