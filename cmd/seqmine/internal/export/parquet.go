package export

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"unsafe"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"
	"golang.org/x/sync/errgroup"

	"github.com/seqmine/seqmine/store"
)

const (
	rowsPerBatch = 1 << 13
	// A row group is held in memory, compressed but for its dictionaries.
	rowsPerGroup = 1 << 21
	textPerGroup = 64 << 20
)

// parquetSink fills one batch of columns while the batch before is encoded.
type parquetSink struct {
	writer  *parquet.GenericWriter[struct{}] // given columns, never rows of a Go type
	columns []store.Column
	levels  []int // by column: that of a value that is not null, which is 0 if it never is

	filling, encoding [][]parquet.Value
	encoders          errgroup.Group
	groupRows         int
	groupText         int
}

func newParquetSink(out io.Writer, view store.View) *parquetSink {
	s := &parquetSink{columns: view.Columns}
	// A struct keeps the columns in order, which the library's groups do not.
	fields := make([]reflect.StructField, len(view.Columns))
	for c, column := range view.Columns {
		tag := column.Name
		// The texts of the results are never missing, and ten million levels would cost time.
		if s.levels = append(s.levels, 0); view.Name != resultsView || column.Kind != store.Text {
			s.levels[c] = 1
			tag += ",optional"
		}
		isUnique := column.Kind == store.Text && view.Name == "sequences" ||
			column.Kind == store.Real && view.Name != resultsView
		if !isUnique {
			tag += ",dict"
		}
		fields[c] = reflect.StructField{
			Name: fmt.Sprint("Column", c),
			Type: goTypes[column.Kind],
			Tag:  reflect.StructTag(fmt.Sprintf("parquet:%q", tag)),
		}
	}
	schema := parquet.NewSchema(view.Name, parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface()))
	s.writer = parquet.NewGenericWriter[struct{}](out, schema,
		parquet.Compression(&zstd.Codec{Level: zstd.SpeedFastest}),
		parquet.DataPageVersion(1),
		parquet.PageBufferSize(1<<20))
	s.filling = make([][]parquet.Value, len(fields))
	s.encoding = make([][]parquet.Value, len(fields))
	return s
}

var goTypes = map[store.Kind]reflect.Type{
	store.Integer: reflect.TypeFor[int64](),
	store.Real:    reflect.TypeFor[float64](),
	store.Text:    reflect.TypeFor[string](),
}

func (s *parquetSink) add(row []store.Value) error {
	for c := range row {
		var converted parquet.Value
		definition := s.levels[c]
		switch value, want := &row[c], s.columns[c].Kind; {
		case value.Kind == store.Null:
			definition = 0
		case value.Kind == store.Integer && want == store.Real:
			converted = parquet.DoubleValue(float64(value.Integer))
		case value.Kind != want:
			return fmt.Errorf("the column %s has a value of another type than the rest", s.columns[c].Name)
		case want == store.Integer:
			converted = parquet.Int64Value(value.Integer)
		case want == store.Real:
			converted = parquet.DoubleValue(value.Real)
		default:
			// The library only reads the bytes.
			converted = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(value.Text), len(value.Text)))
			s.groupText += len(value.Text) * definition
		}
		s.filling[c] = append(s.filling[c], converted.Level(0, definition, c))
	}
	if len(s.filling[0]) < rowsPerBatch {
		return nil
	}
	return s.encode()
}

func (s *parquetSink) encode() error {
	if err := s.encoders.Wait(); err != nil {
		return err
	}
	if s.groupRows >= rowsPerGroup || s.groupText >= textPerGroup {
		s.groupRows, s.groupText = 0, 0
		if err := s.writer.Flush(); err != nil {
			return err
		}
	}
	s.groupRows += len(s.filling[0])
	s.filling, s.encoding = s.encoding, s.filling
	for c, column := range s.writer.ColumnWriters() {
		s.filling[c] = s.filling[c][:0]
		values := s.encoding[c]
		s.encoders.Go(func() error {
			_, err := column.WriteRowValues(values)
			return err
		})
	}
	return nil
}

func (s *parquetSink) close() error {
	if len(s.filling[0]) > 0 {
		if err := s.encode(); err != nil {
			return err
		}
	}
	return errors.Join(s.encoders.Wait(), s.writer.Close())
}
