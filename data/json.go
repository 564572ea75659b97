package data

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/seqmine/seqmine/data/internal/sheet"
)

// names may be numbers in JSON.
type names []string

func (n *names) UnmarshalJSON(text []byte) error {
	var items []json.RawMessage
	err := json.Unmarshal(text, &items)
	*n = mapped(items, func(item json.RawMessage) (name string) {
		if item[0]-'0' <= 9 {
			return string(item)
		}
		err = cmp.Or(err, json.Unmarshal(item, &name))
		return name
	})
	return err
}

// notANumber is the text of an item that should be one.
type notANumber string

func (n notANumber) Error() string {
	return fmt.Sprintf("holds %.40s, which is not a number", string(n))
}

// UnmarshalJSON gets valid JSON, so that commas part the numbers. Through []*float64 it would take five times as long.
func (a *amounts) UnmarshalJSON(text []byte) error {
	items, isList := bytes.CutPrefix(bytes.TrimSuffix(text, []byte("]")), []byte("["))
	if *a = nil; string(text) == "null" {
		return nil
	} else if !isList {
		return fmt.Errorf("holds %.40s, where a list belongs", text)
	}
	*a = make(amounts, 0, bytes.Count(items, []byte(","))+1)
	for item := range bytes.FieldsFuncSeq(items, func(r rune) bool { return r == ',' || r <= ' ' }) {
		amount, err := strconv.ParseFloat(string(item), 64)
		if string(item) == "null" {
			amount = none
		} else if err != nil {
			return notANumber(item)
		}
		*a = append(*a, amount)
	}
	return nil
}

// textOf is "" for none.
func textOf(amount float64) string {
	if math.IsNaN(amount) {
		return ""
	}
	return strconv.FormatFloat(amount, 'f', -1, 64)
}

func jsonText(amount float64) string { return cmp.Or(textOf(amount), "null") }

func (a amounts) MarshalJSON() ([]byte, error) {
	return []byte("[" + strings.Join(mapped(a, jsonText), ",") + "]"), nil
}

func (t *jobTimes) UnmarshalJSON(text []byte) error {
	if bytes.Count(text, []byte("[")) < 2 {
		return t.byStation.UnmarshalJSON(text)
	}
	var items []json.RawMessage
	err := json.Unmarshal(text, &items)
	t.byMachine = map[int]amounts{}
	for station, item := range items {
		var own amounts
		if item[0] != '[' {
			err = cmp.Or(err, own.UnmarshalJSON(fmt.Appendf(nil, "[%s]", item)))
		} else if err = cmp.Or(err, own.UnmarshalJSON(item)); len(own) == 0 {
			return cmp.Or(err, errors.New("holds an empty list"))
		} else {
			t.byMachine[station] = own
		}
		t.byStation = append(t.byStation, append(own, none)[0])
	}
	return err
}

func (t jobTimes) MarshalJSON() ([]byte, error) {
	items := mapped(t.byStation, jsonText)
	for station, own := range t.byMachine {
		list, _ := own.MarshalJSON() // it cannot fail
		items[station] = string(list)
	}
	return []byte("[" + strings.Join(items, ",") + "]"), nil
}

// readJSON reads an object with "times". It takes the members one by one, so as to know each one's line.
func (r *reader) readJSON(text string, firstLine int) *draft {
	r.made.Layout = "shop in JSON"
	d := &draft{at: r.top.Sheet.At(firstLine)}
	fields := map[string]reflect.Value{}
	for field, value := range reflect.ValueOf(d).Elem().Fields() {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			fields[key] = value
		}
	}
	members := json.NewDecoder(strings.NewReader(text))
	at := func(offset int) sheet.Cell { return r.top.Sheet.At(firstLine + strings.Count(text[:offset], "\n")) }
	seen := map[string]bool{}
	for _, err := members.Token(); err == nil && members.More(); {
		token, _ := members.Token() // the text is valid
		key, offset := sheet.Key(fmt.Sprint(token)), int(members.InputOffset())
		var value json.RawMessage
		err = members.Decode(&value)
		switch field, isKnown := fields[key]; {
		case seen[key]:
			r.Refuse(at(offset), "the key %.40q is there twice", key)
		case r.isDropped(at(offset), "key", key) || r.takesSize(r.typed(at(offset), string(value)), key):
		case !isKnown:
			r.askAbout(at(offset), "key", key, choicesFor(key))
		default:
			failure := json.Unmarshal(value, field.Addr().Interface())
			if item, isItem := errors.AsType[notANumber](failure); isItem {
				offset += max(strings.Index(text[offset:], string(item)), 0)
			} else if _, isType := errors.AsType[*json.UnmarshalTypeError](failure); isType {
				failure = errors.New("has another form than docs/shops.md gives it")
			}
			if failure != nil {
				r.Refuse(at(offset), "%q %v", key, failure)
			}
		}
		seen[key] = true
	}
	return d
}

// writeJSON begins a line after each list.
func writeJSON(w *bytes.Buffer, d *draft) error {
	text, err := json.Marshal(d)
	isQuoted := false
	for k := 0; k < len(text); k++ {
		switch w.WriteByte(text[k]); {
		case text[k] == '\\':
			k++
			w.WriteByte(text[k])
		case text[k] == '"':
			isQuoted = !isQuoted
		case text[k] == ',' && !isQuoted && text[k-1] == ']':
			w.WriteByte('\n')
		}
	}
	w.WriteByte('\n')
	return err
}
