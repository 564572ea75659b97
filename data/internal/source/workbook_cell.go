package source

import (
	"archive/zip"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data/internal/grid"
)

// numberFormat is what a cell's format makes of its number.
type numberFormat uint8

const (
	plainNumber numberFormat = iota
	lengthOfTime
	dateAlone
	dateWithHour
	timeOrDate // by the locale, so its size must tell
	money
)

// builtInFormat goes by the list in ECMA-376, 18.8.30. Those from 27 to 36 and 50 to 58 are East Asian,
// and those from 71 on Thai.
func builtInFormat(id int) numberFormat {
	switch {
	case id >= 5 && id <= 8, id == 42, id == 44:
		return money
	case id == 34, id == 35, id == 55, id == 56, id >= 71 && id <= 81:
		return timeOrDate
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
		return lengthOfTime
	case id == 22:
		return dateWithHour
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return dateAlone
	}
	return plainNumber
}

var (
	elapsedCode = regexp.MustCompile(`\[(?:h+|m+|s+)\]`)
	// Quoted words, escapes, colours and locales are no part of a format's pattern.
	literalCode = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general|am/pm|e[-+]`)
)

func formatOf(code string) numberFormat {
	code = strings.ToLower(code)
	pattern := literalCode.ReplaceAllString(code, "")
	hasHour := strings.ContainsAny(pattern, "hs")
	switch {
	case elapsedCode.MatchString(code):
		return lengthOfTime
	case strings.ContainsAny(pattern, "#0") && strings.ContainsAny(strings.ReplaceAll(code, "[$-", ""), "$€£¥₽₹"):
		return money
	case strings.ContainsAny(pattern, "#?") || strings.Contains(pattern, "0") && !strings.Contains(pattern, "s.0"):
		return plainNumber
	case hasHour && !strings.ContainsAny(pattern, "dy"):
		return lengthOfTime
	case hasHour:
		return dateWithHour
	case strings.ContainsAny(pattern, "dmy"):
		return dateAlone
	}
	return plainNumber
}

func (w *workbook) readFormats(part *zip.File) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Own   []format `xml:"numFmts>numFmt"`
		Cells []format `xml:"cellXfs>xf"`
	}
	err := decodePart(part, &styles)
	own := map[int]numberFormat{}
	for _, f := range styles.Own {
		own[f.ID] = formatOf(f.Code)
	}
	for _, style := range styles.Cells {
		f, isOwn := own[style.ID]
		if !isOwn {
			f = builtInFormat(style.ID)
		}
		w.formats = append(w.formats, f)
	}
	return err
}

// cell types a stored value.
func (w *workbook) cell(kind, style, value string) (grid.Cell, error) {
	switch {
	case value == "":
		return grid.Cell{}, nil
	case kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(w.texts) {
			return grid.Cell{}, fmt.Errorf("is damaged: there is no text number %.20q", value)
		}
		return grid.Typed(w.texts[index], 0, 0), nil
	case kind == "d":
		return grid.Typed(fromISO(value), 0, 0), nil
	case kind == "b":
		return grid.Typed(map[bool]string{true: "FALSE", false: "TRUE"}[value == "0"], 0, 0), nil
	case kind != "" && kind != "n":
		return grid.Typed(richText{Plain: value}.String(), 0, 0), nil
	}
	format := plainNumber
	if index, err := strconv.Atoi(style); err == nil && index >= 0 && index < len(w.formats) {
		format = w.formats[index]
	}
	marks := grid.Stored
	if format == money {
		format, marks = plainNumber, marks|grid.Money
	}
	cell := grid.Typed(w.shown(value, format), 0, 0)
	cell.Marks = marks
	return cell, nil
}

var isoDuration = strings.NewReplacer("P", "", "T", "", "D", " days ", "H", " h ", "M", " min ", "S", " sec")

// fromISO takes a date, a time of day, which some programs put on a day of 1899, or a duration such as PT1H30M.
func fromISO(value string) string {
	if strings.HasPrefix(value, "P") {
		return strings.TrimSpace(isoDuration.Replace(value))
	}
	day, hour, hasHour := strings.Cut(strings.TrimSuffix(strings.TrimSuffix(value, "Z"), ".000"), "T")
	if hasHour && day < "1900" {
		return hour
	}
	return strings.TrimSpace(day + " " + hour)
}

// shown writes a stored number in the one way that the later stages know for its kind.
func (w *workbook) shown(value string, format numberFormat) string {
	const excelDigits, lastDate = 15, 2958465 // 9999-12-31
	if format == plainNumber && (len(value) <= excelDigits || grid.IsDigits(value)) {
		return value
	}
	number, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil:
		return value
	case format == plainNumber || !(number >= 0 && number <= lastDate):
		return strconv.FormatFloat(number, 'g', excelDigits, 64)
	case (format == lengthOfTime || format == timeOrDate) && number < 20000: // beyond that it is a date that shows only its hour
		millis := int64(math.Round(number * 24 * 3600 * 1000))
		text := fmt.Sprintf("%d:%02d:%02d.%03d", millis/3600000, millis/60000%60, millis/1000%60, millis%1000)
		return strings.TrimSuffix(text, ".000")
	}
	date, _ := excelize.ExcelDateToTime(number, w.index.Properties.From1904)
	if (format == dateAlone || format == timeOrDate) && number == math.Trunc(number) {
		return date.Format(time.DateOnly)
	}
	return date.Round(time.Second).Format(time.DateTime)
}
