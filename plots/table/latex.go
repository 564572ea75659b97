package table

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/floats"
)

// A LaTeX table needs no package, and fits the text block of the article class.
// These are points, in a font of ten.
const (
	latexWidth  = 345
	latexHeight = 480 // of the 550 there are
	latexGap    = 2   // on either side of a column, once the usual 6 is too wide
)

// latexFont is a size, with its scale against ten points. Small sizes have wider letters.
type latexFont struct {
	command         string
	scale, baseline float64
}

var latexFonts = []latexFont{{`\footnotesize`, 0.86, 9.5}, {`\scriptsize`, 0.8, 8}, {`\tiny`, 0.69, 6}}

// latexTable is a plain tabular if that fits. Otherwise its cells wrap, in a smaller
// font. Either way it is cut into pieces of a page at most, each with the header.
type latexTable struct {
	header  []Cell
	numeric []bool
	font    latexFont
	widths  []float64 // nil if the cells do not wrap
	height  float64   // of the piece so far
}

func newLatexTable(header []Cell, rows [][]Cell, numeric []bool) *latexTable {
	t := &latexTable{header: header, numeric: numeric, font: latexFont{scale: 1, baseline: 12}}
	whole := make([]float64, len(header))
	unbreakable := make([]float64, len(header))
	for _, row := range append([][]Cell{header}, rows...) {
		for c, cell := range row {
			whole[c] = max(whole[c], cell.widthOf(cell.shown))
			for _, word := range latexWords(cell) {
				unbreakable[c] = max(unbreakable[c], cell.widthOf(word))
			}
		}
	}
	columns := float64(len(header))
	if floats.Sum(whole)+12*columns <= latexWidth {
		return t
	}
	var room float64
	for _, t.font = range latexFonts {
		room = (latexWidth - 2*latexGap*columns) / t.font.scale
		if floats.Sum(unbreakable) <= room {
			break
		}
	}
	// What the longest words leave is shared by how much more each column could use.
	spare := room - floats.Sum(unbreakable)
	wanted := floats.Sum(whole) - floats.Sum(unbreakable)
	for c := range header {
		width := unbreakable[c] * room / floats.Sum(unbreakable)
		if spare > 0 && wanted > 0 {
			width = unbreakable[c] + (whole[c]-unbreakable[c])*min(spare/wanted, 1)
		}
		t.widths = append(t.widths, width)
	}
	return t
}

func (c Cell) widthOf(text string) float64 {
	const boldWidth = 1.12
	if c.emphasis == Bold {
		return boldWidth * textWidth(text)
	}
	return textWidth(text)
}

// textWidth errs on the wide side.
func textWidth(text string) float64 {
	width := 0.5
	for _, r := range text {
		switch {
		case strings.HasPrefix(escapeLatex(string(r)), "(U+"):
			width += 52
		case strings.ContainsRune("MW…—", r):
			width += 10.3
		case strings.ContainsRune("mw%&#@+=<>", r) || unicode.IsUpper(r) || r > unicode.MaxASCII:
			width += 8.4
		case strings.ContainsRune(" .,:;-_()'fijlrst", r):
			width += 4
		default:
			width += 5.3
		}
	}
	return width
}

const latexBreaks = " _-,/"

// latexWords cuts a cell where its line may break.
func latexWords(cell Cell) []string {
	if cell.kind == number {
		return []string{cell.shown}
	}
	const longestWord = 16
	var words []string
	var word []rune
	for _, r := range Printable(cell.shown, "") {
		word = append(word, r)
		if strings.ContainsRune(latexBreaks, r) || len(word) == longestWord {
			words = append(words, string(word))
			word = nil
		}
	}
	return append(words, string(word))
}

func (t *latexTable) begin() string {
	t.height = 0
	var columns strings.Builder
	for c, numeric := range t.numeric {
		switch {
		case t.widths != nil:
			fmt.Fprintf(&columns, "p{%.1fpt}", math.Floor(10*t.widths[c]*t.font.scale)/10)
		case numeric:
			columns.WriteString("r")
		default:
			columns.WriteString("l")
		}
	}
	opening := ""
	if t.widths != nil {
		opening = fmt.Sprintf("\\noindent{%s\\setlength{\\tabcolsep}{%dpt}%%\n", t.font.command, latexGap)
	}
	return fmt.Sprintf("%s\\begin{tabular}{%s}\n\\hline\n%s\\hline\n", opening, &columns, t.line(t.header))
}

func (t *latexTable) end() string {
	if t.widths != nil {
		return "\\hline\n\\end{tabular}}\n"
	}
	return "\\hline\n\\end{tabular}\n"
}

func (t *latexTable) row(cells []Cell) string {
	if t.height+t.rowHeight(cells) > latexHeight {
		return t.end() + "\n" + t.begin() + t.line(cells)
	}
	return t.line(cells)
}

func (t *latexTable) rowHeight(cells []Cell) float64 {
	most := 1.0
	for c, width := range t.widths {
		lines, used := 1.0, 0.0
		for _, word := range latexWords(cells[c]) {
			if used > 0 && used+textWidth(word) > width {
				lines++
				used = 0
			}
			used += textWidth(word)
		}
		most = max(most, lines)
	}
	return most * t.font.baseline
}

func (t *latexTable) line(cells []Cell) string {
	t.height += t.rowHeight(cells)
	parts := make([]string, len(cells))
	for c, cell := range cells {
		if t.widths == nil {
			parts[c] = cell.emphasised(escapeLatex(Printable(cell.shown, "")))
			continue
		}
		parts[c] = `\raggedright `
		if t.numeric[c] {
			parts[c] = `\raggedleft `
		}
		words := latexWords(cell)
		for k, word := range words {
			words[k] = cell.emphasised(escapeLatex(word))
			if k+1 < len(words) && !strings.HasSuffix(word, " ") {
				words[k] += `\hspace{0pt}`
			}
		}
		parts[c] += strings.Join(words, "")
	}
	if t.widths != nil {
		return strings.Join(parts, " & ") + " \\tabularnewline\n"
	}
	return strings.Join(parts, " & ") + " \\\\\n"
}

func (c Cell) emphasised(latex string) string {
	if c.emphasis == 0 {
		return latex
	}
	return map[Emphasis]string{Bold: `\textbf{`, Underlined: `\underline{`}[c.emphasis] + latex + "}"
}

var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '&': `\&`, '%': `\%`, '$': `\$`, '#': `\#`, '_': `\_`, '{': `\{`, '}': `\}`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'[': `{[}`, '*': `{*}`, '|': `\textbar{}`, '"': `{\ttfamily\char34}`,
	'−': `$-$`, '±': `$\pm$`, '×': `$\times$`, '·': `$\cdot$`, '≤': `$\leq$`, '≥': `$\geq$`, 'ε': `$\varepsilon$`,
	'…': `\ldots{}`, '–': `--`, '—': `---`, '’': `'`, 'ß': `\ss{}`, 'ø': `\o{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'æ': `\ae{}`,
}

var latexAccents = map[rune]string{
	'\u0300': "\\`", '\u0301': `\'`, '\u0302': `\^`, '\u0303': `\~`, '\u0308': `\"`, '\u030a': `\r`, '\u030c': `\v`,
	'\u0327': `\c`,
}

// escapeLatex writes only ASCII. A letter that pdflatex lacks becomes its code point.
func escapeLatex(text string) string {
	var escaped strings.Builder
	for _, r := range norm.NFC.String(text) {
		parts := []rune(norm.NFD.String(string(r)))
		isAccented := len(parts) == 2 && parts[0] <= unicode.MaxASCII && latexAccents[parts[1]] != ""
		switch {
		case latexSymbols[r] != "":
			escaped.WriteString(latexSymbols[r])
		case r <= unicode.MaxASCII:
			escaped.WriteRune(r)
		case isAccented:
			fmt.Fprintf(&escaped, "%s{%c}", latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&escaped, "(%U)", r)
		}
	}
	return escaped.String()
}
