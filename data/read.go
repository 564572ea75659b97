package data

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver"
)

// Limits on one file, beside those of package solver on one instance.
const (
	MaxFileBytes = 256 << 20
	MaxDecimals  = 9
	maxCells     = 2*solver.MaxTimes + 2*solver.MaxJobs // machine/time pairs, with room for names
	maxRows      = 10 * solver.MaxJobs
)

// Format settles what a file's content leaves open. Each field is the value of
// the flag that error messages name; the empty string means "tell from the content".
type Format struct {
	Rows     string // --rows: "jobs" or "machines"
	SizeLine string // --size-line: "nm", "mn" (machines first) or "none"
	Labels   string // --labels: "yes" if the first column holds names, or "no"
	Decimal  string // --decimal: "point" or "comma"
	Encoding string // --encoding, such as "windows-1251", for text that is not Unicode

	Note func(message string) // if set, hears of what was assumed
}

// Read returns the instances in a file of any supported layout; see
// docs/instances.md. Errors and default names come from file.
func (f Format) Read(r io.Reader, file string) ([]*solver.Instance, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	p := &parser{Format: f, file: file}
	text, err := p.decode(r)
	if err != nil {
		return nil, err
	}
	p.delimiter, text = detectDelimiter(text)
	rows, err := p.split(text)
	if err != nil {
		return nil, err
	}
	splitSpacedSizes(rows)
	dropEmptyMargin(rows)
	if sized, err := p.hasSizeLine(rows); err != nil {
		return nil, err
	} else if sized {
		return p.sizedInstances(rows)
	}
	in, err := p.table(rows)
	if err != nil {
		return nil, err
	}
	return []*solver.Instance{in}, nil
}

func (f Format) check() error {
	for _, field := range []struct {
		name, value string
		allowed     []string
	}{
		{"Rows", f.Rows, []string{"jobs", "machines"}},
		{"SizeLine", f.SizeLine, []string{"nm", "mn", "none"}},
		{"Labels", f.Labels, []string{"yes", "no"}},
		{"Decimal", f.Decimal, []string{"point", "comma"}},
	} {
		if field.value != "" && !slices.Contains(field.allowed, field.value) {
			return fmt.Errorf("unknown %s %q: use %s", field.name, field.value, strings.Join(field.allowed, ", "))
		}
	}
	return nil
}

// parser is the state of reading one file.
type parser struct {
	Format
	file      string
	delimiter rune
}

func (p *parser) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", p.file, line, fmt.Errorf(format, args...))
}

func (p *parser) notef(format string, args ...any) {
	if p.Note != nil {
		p.Note(p.file + ": " + fmt.Sprintf(format, args...))
	}
}

// stem names an instance after its file. VRF's files end in _Gap, but its instances' names do not.
func stem(file string) string {
	name := filepath.Base(file)
	if extension := filepath.Ext(name); extension != name && !isDigits(strings.TrimPrefix(extension, ".")) {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.TrimSuffix(name, "_Gap")
}
