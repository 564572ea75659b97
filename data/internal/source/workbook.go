package source

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/seqmine/seqmine/data/internal/grid"
	"github.com/seqmine/seqmine/data/internal/words"
)

// workbook is an .xlsx file. Its sheets are read from their XML here, since the
// library loses a cell's type, and pads each row out to its last empty cell.
type workbook struct {
	*reader
	parts   map[string]*zip.File // by name, in lower case
	main    string               // the name of its main part
	texts   []string             // shared by all sheets
	formats []numberFormat       // by a cell's style
	index   workbookIndex
	extent  extent
}

// workbookIndex is xl/workbook.xml.
type workbookIndex struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func (p *reader) workbook(raw []byte) ([]grid.Sheet, error) {
	p.delimiter = ','
	p.Flags = []string{"--sheet", "--hidden"}
	w := &workbook{reader: p, parts: map[string]*zip.File{}}
	if err := w.unpack(raw); err != nil {
		return nil, err
	}
	links, err := w.readIndex()
	if err != nil {
		return nil, p.Errorf(1, "the workbook is damaged: %v", err)
	}
	var sheets []grid.Sheet
	for k, listed := range w.index.Sheets[:min(len(w.index.Sheets), maxSheets+1)] {
		sheet := grid.Sheet{Name: listed.Name, Delimiter: ',', InWorkbook: true}
		sheet.Hidden = listed.State != "" && listed.State != "visible"
		sheet.Rows, err = w.rows(listed.Name, links[listed.Link])
		isAsked := words.Same(listed.Name, p.Sheet) || p.Sheet == strconv.Itoa(k+1)
		if err != nil && (isAsked || p.Sheet == "" && !sheet.Hidden) {
			return nil, err
		} else if err != nil {
			p.LeaveOut(nil, "the sheet %.40q, which cannot be read", listed.Name)
		}
		sheets = append(sheets, sheet)
	}
	w.calculate(raw, sheets)
	for _, sheet := range sheets {
		p.mend(sheet.Rows)
	}
	return sheets, nil
}

// unpack takes the unpacked size from the directory, which archive/zip holds each part to.
func (w *workbook) unpack(raw []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return w.Errorf(1, "this is a damaged workbook or archive: %v", err)
	}
	for _, file := range archive.File {
		w.extent.bytes += min(file.UncompressedSize64, MaxFileBytes+1)
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	var root relations
	w.main = "xl/workbook.xml"
	_ = decodePart(w.parts["_rels/.rels"], &root) // without it, the usual name is tried
	for _, link := range root.Links {
		name := strings.ToLower(strings.TrimPrefix(link.Target, "/"))
		if path.Base(link.Type) == "officeDocument" && strings.HasPrefix(name, "xl") && path.Ext(name) == ".xml" {
			w.main = name
		}
	}
	if w.parts[w.main] == nil {
		return w.Errorf(1, "this is an archive, or a workbook of another kind than .xlsx; unpack it, or save it as .xlsx")
	}
	if w.extent.bytes > MaxFileBytes {
		return w.Errorf(1, "unpacked, the workbook exceeds the limit of %d MiB", MaxFileBytes>>20)
	}
	return nil
}

// relations is a part that says where others are.
type relations struct {
	Links []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// readIndex reads what the sheets share, and returns the part that each link stands for.
func (w *workbook) readIndex() (map[string]*zip.File, error) {
	var relations relations
	folder, file := path.Split(w.main)
	err := errors.Join(decodePart(w.parts[w.main], &w.index), decodePart(w.parts[folder+"_rels/"+file+".rels"], &relations))
	links := map[string]*zip.File{}
	byKind := map[string]*zip.File{}
	for _, link := range relations.Links {
		name, isAbsolute := strings.CutPrefix(link.Target, "/")
		if !isAbsolute {
			name = path.Join(folder, name)
		}
		links[link.ID] = w.parts[strings.ToLower(name)]
		byKind[path.Base(link.Type)] = links[link.ID]
	}
	return links, errors.Join(err, w.readTexts(cmp.Or(byKind["sharedStrings"], w.parts["xl/sharedstrings.xml"])),
		w.readFormats(cmp.Or(byKind["styles"], w.parts["xl/styles.xml"])))
}

func newDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(name string, raw io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(raw), nil
	}
	return decoder
}

// decodePart leaves the value as it is if there is no such part.
func decodePart[T any](part *zip.File, into *T) error {
	if part == nil {
		return nil
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	return newDecoder(content).Decode(into)
}

// richText is a text, perhaps in runs of several fonts.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Plain + strings.Join(t.Runs, "")
	if strings.Contains(text, "_x") {
		text = escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return strings.TrimSpace(text)
}

func (w *workbook) readTexts(part *zip.File) error {
	var shared struct {
		Items []richText `xml:"si"`
	}
	err := decodePart(part, &shared)
	for _, item := range shared.Items {
		w.texts = append(w.texts, item.String())
	}
	return err
}
