// Package sheet turns a user's file into rows and tables of typed cells, and knows what headings mean.
//
// It guesses nothing that could change a shop. What a file leaves open becomes a [Question].
package sheet

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// Choice is one answer to a question.
type Choice struct {
	Flags   []string // each flag, and then its value
	Meaning string
}

// Choose returns the choice of giving flags, such as "--drop", "Shirts".
func Choose(meaning string, flags ...string) Choice { return Choice{flags, meaning} }

var needsNoQuotes = regexp.MustCompile(`^[\pL\pN_=.,:/+@-]+$`)

// String can be pasted into a shell.
func (c Choice) String() string {
	words := slices.Clone(c.Flags)
	for k, word := range words {
		takesList := k > 0 && (words[k-1] == "--drop" || words[k-1] == "--columns")
		if takesList && strings.ContainsAny(word, `,"`) {
			word = `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
		}
		switch {
		case needsNoQuotes.MatchString(word):
		case strings.ContainsAny(word, "\"$`\\!"):
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			word = `"` + word + `"`
		}
		words[k] = word
	}
	return strings.Join(words, " ")
}

// Question is a reason not to read a file. It has no choices if no flag can settle it.
type Question struct {
	Text    string // with the file and the place
	Choices []Choice
}

// Refusal is all of a file's questions.
type Refusal []Question

func (r Refusal) Error() string {
	var lines []string
	for _, question := range r {
		lines = append(lines, question.Text)
		width := 0
		for _, choice := range question.Choices {
			width = max(width, min(utf8.RuneCountInString(choice.String()), 40))
		}
		for _, choice := range question.Choices {
			lines = append(lines, fmt.Sprintf("  %-*s   # %s", width, choice, choice.Meaning))
		}
	}
	return strings.Join(lines, "\n")
}

// Reader reads files under the flags of the same names, and gathers their questions.
type Reader struct {
	Decimal, Encoding, Hidden, Dates string

	Questions Refusal
}

// Ask notes a question. Reading goes on under some answer, only so as to find the other questions.
func (r *Reader) Ask(at Cell, text string, choices ...Choice) {
	const mostQuestions = 20
	isAsked := func(q Question) bool { return choices != nil && reflect.DeepEqual(q.Choices, choices) }
	if len(r.Questions) < mostQuestions && !slices.ContainsFunc(r.Questions, isAsked) {
		r.Questions = append(r.Questions, Question{at.Place() + ": " + text, choices})
	}
}

// Stop ends the reading, by a panic that [Reader.Finish] takes up. That spares each step an error to pass on.
func (r *Reader) Stop() { panic(r) }

// Refuse ends the reading for a cause that no flag can settle. After a question it
// says nothing more, as the cause may lie in the answer that was taken meanwhile.
func (r *Reader) Refuse(at Cell, format string, args ...any) {
	if r.Questions == nil {
		r.Ask(at, fmt.Sprintf(format, args...))
	}
	r.Stop()
}

// Check refuses on an error.
func (r *Reader) Check(at Cell, err error) {
	if err != nil {
		r.Refuse(at, "%v", err)
	}
}

// Finish, when deferred, sets the error to the [Refusal] if there is one.
func (r *Reader) Finish(err *error) {
	if cause := recover(); cause != nil && cause != r {
		panic(cause)
	}
	if r.Questions != nil {
		*err = r.Questions
	}
}
