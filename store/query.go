package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Kind is the type of an SQL value.
type Kind int

// The kinds. Blobs come as Text, in hexadecimal.
const (
	Null Kind = iota
	Integer
	Real
	Text
)

// Value is one cell of a query's result. Kind says which field holds it.
type Value struct {
	Kind    Kind
	Integer int64
	Real    float64
	Text    string
}

// Scan implements [database/sql.Scanner].
func (v *Value) Scan(value any) error {
	switch x := value.(type) {
	case nil:
		*v = Value{}
	case int64:
		*v = Value{Kind: Integer, Integer: x}
	case float64:
		*v = Value{Kind: Real, Real: x}
	case string:
		*v = Value{Kind: Text, Text: x}
	case []byte:
		*v = Value{Kind: Text, Text: fmt.Sprintf("%X", x)}
	default:
		*v = Value{Kind: Text, Text: fmt.Sprint(x)}
	}
	return nil
}

// Query streams the result of one statement: header gets the column names,
// then row gets each row, in a slice that is reused. The database must come
// from [Open], so the statement can neither write nor create a file.
func (db *DB) Query(ctx context.Context, statement string, header func([]string) error, row func([]Value) error) error {
	if db.lock != nil {
		return errors.New("users' SQL runs only on a database opened for reading")
	}
	statement, err := onlyStatement(statement)
	if err != nil {
		return err
	}
	rows, err := cmp.Or(db.original, db.sql).QueryContext(ctx, statement)
	if err != nil {
		return db.explain(ctx, err)
	}
	defer rows.Close()
	// A statement that will be refused at its first step prints nothing.
	names, err := rows.Columns()
	more := rows.Next()
	if err := errors.Join(err, rows.Err()); err != nil {
		return db.explain(ctx, err)
	}
	if err := header(names); err != nil {
		return err
	}
	values := make([]Value, len(names))
	targets := make([]any, len(names))
	for i := range values {
		targets[i] = &values[i]
	}
	for ; more; more = rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return db.explain(ctx, err)
		}
		if err := row(values); err != nil {
			return err
		}
	}
	return db.explain(ctx, rows.Err())
}

var sqlTokens = regexp.MustCompile("(?s)--[^\n]*|/\\*.*?(?:\\*/|$)|'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^]]*]|\\w+|\\S")

// onlyStatement strips what surrounds a statement. Given several, the driver would silently run the last.
func onlyStatement(text string) (string, error) {
	start := -1
	end := 0
	closed := false
	for _, span := range sqlTokens.FindAllStringIndex(text, -1) {
		switch token := text[span[0]:span[1]]; {
		case strings.HasPrefix(token, "--") || strings.HasPrefix(token, "/*") || token == "\ufeff":
		case token == ";":
			closed = start >= 0
		case closed:
			return "", errors.New("give one SQL statement at a time")
		default:
			end = span[1]
			if start < 0 {
				start = span[0]
			}
		}
	}
	if start < 0 {
		return "", errors.New("the SQL is empty")
	}
	return text[start:end], nil
}

// explain adds what the author of a failed query needs to know.
func (db *DB) explain(ctx context.Context, err error) error {
	switch {
	case err == nil || ctx.Err() != nil:
		return cmp.Or(ctx.Err(), err)
	case isCannotWrite(err) || strings.Contains(err.Error(), "cannot modify") ||
		strings.Contains(err.Error(), "attached databases"):
		return fmt.Errorf("queries are read-only: %w", err)
	case strings.HasPrefix(err.Error(), "no such table") || strings.HasPrefix(err.Error(), "no such column"):
		views, listErr := db.views(ctx)
		return errors.Join(fmt.Errorf("%w\nThe views are:\n  %s", err, strings.Join(views, "\n  ")), listErr)
	}
	return db.fail(err)
}

func (db *DB) views(ctx context.Context) ([]string, error) {
	return collect(ctx, db, column[string], `
		SELECT v.name || '(' || (SELECT group_concat(name, ', ') FROM pragma_table_info(v.name)) || ')'
		FROM sqlite_schema v WHERE type = 'view' ORDER BY rowid`)
}
