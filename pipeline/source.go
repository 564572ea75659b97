package pipeline

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"math"
	"os"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/oeis"
	"github.com/seqmine/seqmine/pipeline/internal/formula"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/store"
)

// Candidate is a sequence on its way into a search.
type Candidate struct {
	store.Sequence
	// ByMachines, if set, makes it synthetic: it has these weights, by number of machines, in place of its terms.
	ByMachines map[int]solver.Weights
}

// Source is the sequences of a search. It serves one search at a time, and a dump only one in all.
type Source struct {
	kind  store.Source
	name  string
	names map[oeis.ID]string
	// Either a list:
	count     int
	at        func(k int) Candidate
	isChecked bool
	served    int
	// or a dump:
	dump  *oeis.DumpReader
	input *countingReader
	size  int64 // of the file; 0 if unknown
	spent bool
}

// ListSource serves candidates. Their labels and numbers must be distinct, and the numbers positive.
func ListSource(kind store.Source, candidates []Candidate) *Source {
	s := &Source{kind: kind, name: "the " + string(kind), count: len(candidates), at: func(k int) Candidate { return candidates[k] }}
	if kind == store.FromCandidates {
		s.name = "the list"
	}
	return s
}

// FileSource serves a user's list, which its reader has checked.
func FileSource(list data.Candidates) *Source {
	s := ListSource(store.FromCandidates, nil)
	s.count, s.isChecked, s.at = list.Len(), true, func(k int) Candidate {
		name, terms := list.At(k)
		return Candidate{Sequence: store.Sequence{Label: name, Number: k + 1, Terms: terms}}
	}
	return s
}

// listed yields the candidates of a list.
func (s *Source) listed(yield func(Candidate) bool) {
	for k := 0; k < s.count && yield(s.at(k)); k++ {
	}
}

// source returns the Source, or that of the formula's grid.
func (c Config) source() (*Source, error) {
	switch {
	case c.Formula == "" && len(c.Vary) > 0:
		return nil, errors.New("there is no formula whose parameters could vary")
	case c.Formula != "" && c.Transform.windows > 0:
		return nil, errors.New("a formula has no windows; write k+s for its k, and vary s")
	case c.Formula == "" || c.Source != nil:
		return c.Source, nil
	}
	parse, terms := formula.Parse, ""
	if c.Priorities {
		parse, terms = formula.ParsePriority, c.Formula
	}
	f, err := parse(c.Formula)
	if err != nil {
		return nil, err
	}
	labels, err := f.Grid(c.Vary)
	candidates := make([]Candidate, len(labels))
	for i, label := range labels {
		candidates[i].Sequence = store.Sequence{Label: cmp.Or(label, c.Formula), Number: i + 1, Name: c.Formula, Terms: terms}
	}
	return ListSource(store.FromFormula, candidates), err
}

// begin readies the source for a search from its first sequence.
func (s *Source) begin() error {
	switch {
	case s.input == nil:
		s.served = 0
		if s.kind == store.FromValidation {
			return s.check(math.MaxInt32) // they may be windows
		}
		return s.check(int(oeis.MaxID))
	case s.dump == nil:
		return fmt.Errorf("%s is no dump", s.name)
	case s.spent:
		return fmt.Errorf("%s has been read by an earlier search; open it again, for a new DumpSource", s.name)
	}
	s.spent = true
	return nil
}

func (s *Source) check(highest int) error {
	if s.isChecked {
		return nil
	}
	labels, numbers := make(map[string]bool, s.count), make(map[int]bool, s.count)
	for c := range s.listed {
		switch {
		case c.Number < 1 || c.Number > highest:
			return fmt.Errorf("candidate %q has the number %d, outside 1..%d", c.Label, c.Number, highest)
		case c.Label == "":
			return fmt.Errorf("candidate %d has no label", c.Number)
		case labels[c.Label] || numbers[c.Number]:
			return fmt.Errorf("candidate %q, number %d, repeats another's label or number", c.Label, c.Number)
		}
		labels[c.Label] = true
		numbers[c.Number] = true
	}
	return nil
}

// CatalogueSource serves [oeis.Catalogue].
func CatalogueSource() *Source {
	var candidates []Candidate
	for _, s := range oeis.Catalogue() {
		candidates = append(candidates, candidateOf(s))
	}
	return ListSource(store.FromCatalogue, candidates)
}

func candidateOf(s oeis.Sequence) Candidate {
	return Candidate{Sequence: store.Sequence{Label: s.ID.String(), Number: int(s.ID), Name: s.Name, Terms: s.Terms}}
}

// DumpSource serves a `stripped` dump, and fails at once if r is none. A search
// closes r when it ends, which must release a Read that is waiting.
func DumpSource(r io.ReadCloser, file string) (*Source, error) {
	s := &Source{kind: store.FromDump, name: file, input: &countingReader{r: r, checksum: sha256.New()}}
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			s.size = info.Size()
		}
	}
	var err error
	s.dump, err = oeis.NewDumpReader(s.input, file)
	return s, err
}

// SetNames gives the sequences their names.
func (s *Source) SetNames(names map[oeis.ID]string) { s.names = names }

// next returns the next candidate within keep, a [*oeis.LineError], or io.EOF.
func (s *Source) next(keep oeis.Range) (Candidate, error) {
	c, err := s.nextUnnamed(keep)
	if name := s.names[oeis.ID(c.Number)]; name != "" {
		c.Name = name
	}
	return c, err
}

func (s *Source) nextUnnamed(keep oeis.Range) (Candidate, error) {
	if s.dump != nil {
		s.dump.Range = keep
		sequence, err := s.dump.Next()
		if err != nil {
			return Candidate{}, err
		}
		return candidateOf(sequence), nil
	}
	for s.served < s.count {
		c := s.at(s.served)
		s.served++
		if keep == (oeis.Range{}) || keep.Contains(oeis.ID(c.Number)) {
			return c, nil
		}
	}
	return Candidate{}, io.EOF
}

// fraction returns how much has been read, or 0 if that is unknown.
func (s *Source) fraction() float64 {
	switch {
	case s.count > 0:
		return float64(s.served) / float64(s.count)
	case s.size > 0:
		return float64(s.input.count) / float64(s.size)
	}
	return 0
}

func (s *Source) dateLine() string {
	if s.dump == nil {
		return ""
	}
	return s.dump.DateLine()
}

// checksum is that of the bytes as given, like sha256sum's. It holds once all are read.
// A user's list has one of its names and terms, so that the shards of two lists are not merged.
func (s *Source) checksum() string {
	if s.kind == store.FromCandidates {
		sum := sha256.New()
		for c := range s.listed {
			fmt.Fprintf(sum, "%q %s\n", c.Label, c.Terms)
		}
		return fmt.Sprintf("%x", sum.Sum(nil))
	}
	if s.dump == nil {
		return ""
	}
	return fmt.Sprintf("%x", s.input.checksum.Sum(nil))
}

func (s *Source) close() {
	if s.dump != nil {
		s.input.r.Close() // it was only read
	}
}

type countingReader struct {
	r        io.ReadCloser
	count    int64
	checksum hash.Hash
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	c.checksum.Write(p[:n])
	return n, err
}
