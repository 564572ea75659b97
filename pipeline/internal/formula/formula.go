// Package formula turns the likes of "r^k" into terms, which are the same on every processor.
//
// Only the parser is expr's. What it gives is evaluated here, where there are numbers and no loops.
package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// Formula gives term k, from 1, on m machines.
type Formula struct {
	Parameters []string // in the order of their first use
	value      node
	parts      int
}

// node works out a part of a formula.
type node func(at *point) float64

// point is where a formula is worked out.
type point struct {
	variables []float64 // k, m, and then the parameters
	fault     error     // why the value cannot be trusted
}

// The limits of a formula. In a < b < c the middle counts twice, so nested chains double its parts at each level.
const mostCharacters, mostParts = 1000, 2000

var given = []string{"k", "m"}

// Parse takes any name that it does not know for a parameter.
func Parse(text string) (*Formula, error) {
	if len(text) > mostCharacters {
		return nil, fmt.Errorf("the formula exceeds the limit of %d characters", mostCharacters)
	}
	// The parser would take what follows these for a comment.
	if strings.Contains(text, "//") || strings.Contains(text, "/*") {
		return nil, fmt.Errorf("the formula %.80q: there is no // or /*; to divide and round down, write floor(a/b)", text)
	}
	tree, err := parser.Parse(text)
	f := &Formula{}
	if err == nil {
		f.value, err = f.compile(tree.Node)
	}
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		return nil, fmt.Errorf("the formula %.80q: %s", text, cause)
	}
	return f, nil
}

func (f *Formula) compile(tree ast.Node) (node, error) {
	if f.parts++; f.parts > mostParts {
		return nil, fmt.Errorf("it is nested so deeply that it exceeds the limit of %d parts", mostParts)
	}
	switch n := tree.(type) {
	case *ast.IntegerNode:
		return constant(float64(n.Value)), nil
	case *ast.FloatNode:
		return constant(n.Value), nil
	case *ast.IdentifierNode:
		return f.variable(n.Value), nil
	case *ast.UnaryNode:
		return f.call(n.Operator, &ast.IntegerNode{}, n.Node)
	case *ast.BinaryNode:
		return f.call(n.Operator, n.Left, n.Right)
	case *ast.BuiltinNode:
		return f.call(n.Name, n.Arguments...)
	case *ast.CallNode:
		if callee, isName := n.Callee.(*ast.IdentifierNode); isName {
			return f.call(callee.Value, n.Arguments...)
		}
	case *ast.ConditionalNode:
		return f.call("?", n.Cond, n.Exp1, n.Exp2)
	}
	return nil, errors.New("it may have only numbers, names, operators and functions")
}

func constant(x float64) node { return func(*point) float64 { return x } }

func (f *Formula) variable(name string) node {
	if x, isConstant := constants[name]; isConstant {
		return constant(x)
	}
	if !slices.Contains(given, name) && !slices.Contains(f.Parameters, name) {
		f.Parameters = append(f.Parameters, name)
	}
	at := slices.Index(slices.Concat(given, f.Parameters), name)
	return func(p *point) float64 { return p.variables[at] }
}

func (f *Formula) call(name string, trees ...ast.Node) (node, error) {
	a := make([]node, len(trees))
	for i, tree := range trees {
		var err error
		if a[i], err = f.compile(tree); err != nil {
			return nil, err
		}
	}
	one, two := ofOne[name], ofTwo[name]
	switch {
	case one != nil && len(a) == 1:
		return func(v *point) float64 { return one(a[0](v)) }, nil
	case (name == "%" || name == "mod") && len(a) == 2:
		return func(v *point) float64 {
			x, y := a[0](v), a[1](v)
			if max(math.Abs(x), math.Abs(y)) > mostExact {
				v.fault = fmt.Errorf("the remainder of %g by %g cannot be known, as doubles lose digits beyond 2^53", x, y)
			}
			return two(x, y)
		}, nil
	case two != nil && (len(a) == 2 || len(a) > 2 && (name == "min" || name == "max")):
		return func(v *point) float64 {
			x := a[0](v)
			for _, next := range a[1:] {
				x = two(x, next(v))
			}
			return x
		}, nil
	case name == "?":
		return func(v *point) float64 {
			if a[0](v) != 0 {
				return a[1](v)
			}
			return a[2](v)
		}, nil
	case one != nil || two != nil:
		return nil, fmt.Errorf("%s does not take %d arguments", name, len(a))
	}
	names := slices.Concat(slices.Sorted(maps.Keys(ofOne)), []string{"min", "max", "pow", "mod", "binomial"})
	return nil, fmt.Errorf("there is no %.40q: use + - * / ^ %%, comparisons, ? : and %s", name, strings.Join(names, ", "))
}

// Terms returns a candidate's terms for m machines, or nil unless those needed are finite. Whole numbers stay
// as they are. Others are scaled so that the largest is ±10^12, and rounded. A term that is not needed
// counts for the scale as long as it can be worked out.
func (f *Formula) Terms(parameters []float64, m, needed int) ([]string, error) {
	const scale = 1e12
	at := point{variables: append([]float64{0, float64(m)}, parameters...)}
	var values []float64
	var largest float64
	for k := 1; k <= max(m, needed); k++ {
		at.variables[0] = float64(k)
		x := f.value(&at)
		if at.fault != nil || !(math.Abs(x) <= math.MaxFloat64) {
			break
		}
		values, largest = append(values, x), max(largest, math.Abs(x))
	}
	if len(values) < needed {
		return nil, at.fault
	}
	isScaled := slices.ContainsFunc(values, func(x float64) bool { return !isWhole(x) })
	terms := make([]string, 0, len(values))
	for _, x := range values {
		if isScaled {
			x = math.Round(x / largest * scale)
		}
		if math.Abs(x) <= mostExact {
			terms = append(terms, strconv.FormatInt(int64(x), 10))
		} else {
			terms = append(terms, strconv.FormatFloat(x, 'f', 0, 64))
		}
	}
	return terms, nil
}
