// Package formula turns the likes of "r^k" into terms, which are the same on every processor.
//
// Only the parser is expr's. What it gives is evaluated here, where there are numbers and no loops.
package formula

import (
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
}

// node is given k, m, and then the parameters.
type node func(variables []float64) float64

var given = []string{"k", "m"}

// Parse takes any name that it does not know for a parameter.
func Parse(text string) (*Formula, error) {
	const longest = 1000
	if len(text) > longest {
		return nil, fmt.Errorf("the formula exceeds the limit of %d characters", longest)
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
		return f.call(n.Callee.String(), n.Arguments...)
	case *ast.ConditionalNode:
		return f.call("?", n.Cond, n.Exp1, n.Exp2)
	}
	return nil, fmt.Errorf("%.40s is not a number", tree)
}

func constant(x float64) node { return func([]float64) float64 { return x } }

func (f *Formula) variable(name string) node {
	if x, isConstant := constants[name]; isConstant {
		return constant(x)
	}
	if !slices.Contains(given, name) && !slices.Contains(f.Parameters, name) {
		f.Parameters = append(f.Parameters, name)
	}
	at := slices.Index(slices.Concat(given, f.Parameters), name)
	return func(variables []float64) float64 { return variables[at] }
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
		return func(v []float64) float64 { return one(a[0](v)) }, nil
	case two != nil && (len(a) == 2 || len(a) > 2 && (name == "min" || name == "max")):
		return func(v []float64) float64 {
			x := a[0](v)
			for _, next := range a[1:] {
				x = two(x, next(v))
			}
			return x
		}, nil
	case name == "?":
		return func(v []float64) float64 {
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

// Terms returns a candidate's terms for m machines, scaled so that the largest is ±10^12, or nil unless
// those needed are finite. A term that is not needed counts for the scale as long as it is finite.
func (f *Formula) Terms(parameters []float64, m, needed int) []string {
	const scale = 1e12
	variables := append([]float64{0, float64(m)}, parameters...)
	var values []float64
	var largest float64
	for k := 1; k <= max(m, needed); k++ {
		variables[0] = float64(k)
		x := f.value(variables)
		if !(math.Abs(x) <= math.MaxFloat64) {
			break
		}
		values, largest = append(values, x), max(largest, math.Abs(x))
	}
	if len(values) < needed {
		return nil
	}
	terms := make([]string, len(values))
	for k, x := range values {
		terms[k] = strconv.FormatInt(int64(math.Round(x/max(largest, math.SmallestNonzeroFloat64)*scale)), 10)
	}
	return terms
}
