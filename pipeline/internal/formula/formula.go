// Package formula turns the likes of "r^k" into terms, and the likes of "mean(p) + std(p)" into
// the jobs' priorities. Both are the same on every processor.
//
// Only the parser is expr's. What it gives is evaluated here, where there are numbers and no loops.
package formula

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// Formula gives term k on m machines, or else each job's priority.
type Formula struct {
	Parameters []string // in the order of their first use
	root       *node
	given      map[string]shape
	parts      int
	readsDue   bool
}

// node is a part of a formula: a number, a name, or an operation on its arguments.
type node struct {
	name      string // of the variable or the operation; empty for a number
	number    float64
	parameter int // 1 more than its place among the parameters
	arguments []*node
	one       func(x float64) float64
	two       func(x, y float64) float64
	ofList    func(list []float64) float64
	shape
	text          string // the same for parts that are written alike
	hasParameters bool
}

// shape says what a part of a priority depends on. One that goes by machine is a list.
type shape uint8

const (
	byJob shape = 1 << iota
	byMachine
)

// The limits of a formula. In a < b < c the middle counts twice, so nested chains double its parts at each level.
const mostCharacters, mostParts = 1000, 2000

// Parse reads a formula for term k. It takes any name that it does not know for a parameter.
func Parse(text string) (*Formula, error) { return parse(text, map[string]shape{"k": 0, "m": 0}) }

func parse(text string, given map[string]shape) (*Formula, error) {
	if len(text) > mostCharacters {
		return nil, fmt.Errorf("the formula exceeds the limit of %d characters", mostCharacters)
	}
	// The parser would take what follows these for a comment.
	if strings.Contains(text, "//") || strings.Contains(text, "/*") {
		return nil, fmt.Errorf("the formula %.80q: there is no // or /*; to divide and round down, write floor(a/b)", text)
	}
	tree, err := parser.Parse(text)
	f := &Formula{given: given}
	if err == nil {
		f.root, err = f.compile(tree.Node)
	}
	if err != nil {
		cause, _, _ := strings.Cut(err.Error(), "\n")
		return nil, fmt.Errorf("the formula %.80q: %s", text, cause)
	}
	return f, nil
}

// String is the same for formulas that differ only in spaces and needless brackets.
func (f *Formula) String() string { return f.root.text }

func (f *Formula) compile(tree ast.Node) (*node, error) {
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

func constant(x float64) *node { return &node{number: x, text: strconv.FormatFloat(x, 'g', -1, 64)} }

func (f *Formula) variable(name string) *node {
	if x, isConstant := constants[name]; isConstant {
		return constant(x)
	}
	if shape, isGiven := f.given[name]; isGiven {
		f.readsDue = f.readsDue || name == "due"
		return &node{name: name, text: name, shape: shape}
	}
	if !slices.Contains(f.Parameters, name) {
		f.Parameters = append(f.Parameters, name)
	}
	return &node{name: name, text: name, parameter: slices.Index(f.Parameters, name) + 1, hasParameters: true}
}

func (f *Formula) call(name string, trees ...ast.Node) (*node, error) {
	arguments := make([]*node, len(trees))
	for i, tree := range trees {
		var err error
		if arguments[i], err = f.compile(tree); err != nil {
			return nil, err
		}
	}
	n := operation(name, arguments...)
	_, hasLists := f.given["p"]
	switch count := len(arguments); {
	case ofOne[name] != nil && count == 1:
		n.one = ofOne[name]
	case ofList[name] != nil && count == 1 && hasLists:
		if n.shape&byMachine == 0 {
			return nil, fmt.Errorf("%s takes a list, such as p, and not a number", name)
		}
		n.ofList, n.shape = ofList[name], n.shape&byJob
	case ofTwo[name] != nil && (count == 2 || count > 2 && (name == "min" || name == "max")):
		n = arguments[0]
		for _, next := range arguments[1:] {
			n = operation(name, n, next)
			n.two = ofTwo[name]
		}
	case name == "?":
	case ofOne[name] != nil || ofTwo[name] != nil || ofList[name] != nil && hasLists:
		return nil, fmt.Errorf("%s does not take %d arguments", name, count)
	default:
		names := slices.AppendSeq([]string{"min", "max", "pow", "mod", "binomial"}, maps.Keys(ofOne))
		if hasLists {
			names = slices.AppendSeq(names, maps.Keys(ofList))
		}
		slices.Sort(names)
		return nil, fmt.Errorf("there is no %.40q: use + - * / ^ %%, comparisons, ? : and %s", name, strings.Join(slices.Compact(names), ", "))
	}
	return n, nil
}

func operation(name string, arguments ...*node) *node {
	n := &node{name: name, arguments: arguments}
	texts := make([]string, len(arguments))
	for i, argument := range arguments {
		texts[i] = argument.text
		n.shape |= argument.shape
		n.hasParameters = n.hasParameters || argument.hasParameters
	}
	n.text = name + "(" + strings.Join(texts, ",") + ")"
	return n
}

// losesDigits holds for a remainder that cannot be known, as doubles skip whole numbers beyond 2^53.
func (n *node) losesDigits(x, y float64) bool {
	return max(x, -x, y, -y) > mostExact && (n.name == "%" || n.name == "mod")
}
