package export

import (
	"bufio"
	"io"
	"strconv"

	"github.com/seqmine/seqmine/plots/table"
	"github.com/seqmine/seqmine/store"
)

// csvSink writes what a [table.Writer] would, but formats a repeated value only once.
type csvSink struct {
	out   *bufio.Writer
	texts map[string]string
	reals map[float64]string
	last  []struct{ text, field string } // by column
}

const mostRemembered = 1 << 18

func newCSVSink(out io.Writer, view store.View) *csvSink {
	s := &csvSink{out: bufio.NewWriterSize(out, 1<<18), texts: map[string]string{}, reals: map[float64]string{}}
	s.last = make([]struct{ text, field string }, len(view.Columns))
	var header []store.Value
	for _, column := range view.Columns {
		header = append(header, store.Value{Kind: store.Text, Text: column.Name})
	}
	_ = s.add(header) // the writer keeps its error for close
	return s
}

func (s *csvSink) add(row []store.Value) error {
	line := s.out.AvailableBuffer()
	for c := range row {
		switch value := &row[c]; value.Kind {
		case store.Integer:
			line = strconv.AppendInt(line, value.Integer, 10)
		case store.Real:
			line = append(line, s.real(value.Real)...)
		case store.Text:
			if last := &s.last[c]; last.text != value.Text {
				last.text, last.field = value.Text, s.text(value.Text)
			}
			line = append(line, s.last[c].field...)
		}
		line = append(line, ',')
	}
	line[len(line)-1] = '\n'
	_, err := s.out.Write(line)
	return err
}

func (s *csvSink) text(text string) string {
	const longestRemembered = 32
	if len(text) > longestRemembered {
		return table.Text(text).CSV()
	}
	return remembered(s.texts, text, func() string { return table.Text(text).CSV() })
}

func (s *csvSink) real(x float64) string {
	return remembered(s.reals, x, func() string { return table.Float(x, 0).CSV() })
}

func remembered[K string | float64](fields map[K]string, key K, format func() string) string {
	field, known := fields[key]
	if !known {
		if len(fields) >= mostRemembered {
			clear(fields)
		}
		field = format()
		fields[key] = field
	}
	return field
}

func (s *csvSink) close() error { return s.out.Flush() }
