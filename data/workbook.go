package data

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// workbookRows returns one sheet's stored values, whatever their format on screen. A row's line is its number.
func (p *parser) workbookRows(raw []byte) (rows []row, err error) {
	if err := p.checkArchive(raw); err != nil {
		return nil, err
	}
	// The library indexes by numbers that it takes from the file.
	defer func() {
		if cause := recover(); cause != nil {
			err = p.errorf(1, "the workbook is damaged: %v", cause)
		}
	}()
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxFileBytes, UnzipXMLSizeLimit: MaxFileBytes}
	book, err := excelize.OpenReader(bytes.NewReader(raw), options)
	if err != nil {
		return nil, p.errorf(1, "the workbook is damaged: %v", err)
	}
	defer book.Close()
	p.delimiter = ',' // as in such a CSV, a number has a decimal point
	p.reading.Flags = []string{"--sheet"}
	if p.Sheet == "" {
		return p.firstSheetWithNumbers(book)
	}
	names := book.GetSheetList()
	place := slices.IndexFunc(names, func(name string) bool { return sameName(name, p.Sheet) })
	if number, err := strconv.Atoi(p.Sheet); err == nil && place < 0 && number <= len(names) {
		place = number - 1
	}
	if place < 0 {
		return nil, p.errorf(1, "there is no sheet %q; pass --sheet with one of %q", p.Sheet, names)
	}
	return p.sheetRows(book, names[place])
}

// checkArchive takes the unpacked size from the directory, which archive/zip holds each part to.
func (p *parser) checkArchive(raw []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return p.errorf(1, "this is a damaged workbook or archive: %v", err)
	}
	var size uint64
	isWorkbook := false
	for _, file := range archive.File {
		size += min(file.UncompressedSize64, MaxFileBytes+1)
		isWorkbook = isWorkbook || strings.EqualFold(file.Name, "xl/workbook.xml")
	}
	if !isWorkbook {
		return p.errorf(1,
			"this is an archive, or a workbook of another kind than .xlsx; unpack it, or save it as .xlsx")
	}
	if size > MaxFileBytes {
		return p.errorf(1, "unpacked, the workbook exceeds the limit of %d MiB", MaxFileBytes>>20)
	}
	for _, file := range archive.File {
		if path.Dir(file.Name) != "xl/worksheets" || path.Ext(file.Name) != ".xml" {
			continue
		}
		if err := checkXML(file); err != nil {
			return p.errorf(1, "the workbook is damaged: %s: %v", file.Name, err)
		}
	}
	return nil
}

// checkXML is needed since the library takes an error in a sheet for its end.
func checkXML(file *zip.File) error {
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, raw io.Reader) (io.Reader, error) { return raw, nil }
	for err == nil {
		_, err = decoder.Token()
	}
	if err == io.EOF {
		return nil
	}
	return err
}

func (p *parser) firstSheetWithNumbers(book *excelize.File) ([]row, error) {
	names := slices.DeleteFunc(book.GetSheetList(), func(name string) bool {
		visible, err := book.GetSheetVisible(name)
		return err == nil && !visible
	})
	for _, name := range names {
		rows, err := p.sheetRows(book, name)
		if err != nil {
			return nil, err
		}
		if len(names) == 1 {
			return rows, nil
		}
		isTimes := func(r row) bool { return !r.isCaption() && len(r.filled()) > 1 }
		if slices.ContainsFunc(rows, isTimes) {
			p.assume("read the sheet %q, the first with a table; pass --sheet for another of %q", name, names)
			return rows, nil
		}
	}
	return nil, p.errorf(1, "found no table of times; pass --sheet with one of %q", book.GetSheetList())
}

func (p *parser) sheetRows(book *excelize.File, name string) ([]row, error) {
	damaged := func(line int, err error) error { return p.errorf(line, "the sheet %q is damaged: %v", name, err) }
	stream, err := book.Rows(name)
	if err != nil {
		return nil, damaged(1, err)
	}
	defer stream.Close()
	collected := rowCollector{parser: p}
	for line := 1; stream.Next(); line++ {
		if line > excelize.TotalRows {
			return nil, damaged(line, fmt.Errorf("it has more than %d rows", excelize.TotalRows))
		}
		cells, err := stream.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(line, err)
		}
		for c, cell := range cells {
			cells[c] = asExcelShows(strings.TrimSpace(cell))
		}
		if err := collected.add(line, cells); err != nil {
			return nil, err
		}
	}
	if err := stream.Error(); err != nil {
		return nil, damaged(collected.lastLine+1, err)
	}
	// A workbook does not store a row's last cells if they are empty.
	widest := 0
	for _, r := range collected.rows {
		widest = max(widest, r.written)
	}
	for k := range collected.rows {
		collected.rows[k].written = widest
	}
	return collected.rows, nil
}

// asExcelShows rounds a stored double to the 15 digits that Excel works to: 0.30000000000000004 is 0.3.
func asExcelShows(cell string) string {
	const digits = 15
	if len(cell) <= digits || isDigits(cell) || !looksNumeric(cell) {
		return cell
	}
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return cell
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}
