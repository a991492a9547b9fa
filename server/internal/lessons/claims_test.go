package lessons

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/net/html"
)

// A checker holds a lesson's text against the answers that its figures get.
type checker struct {
	t       *testing.T
	lesson  *Lesson
	answers map[string]any
	checked int
	faults  []string
}

func check(t *testing.T, lesson *Lesson) *checker {
	t.Helper()
	c := &checker{t: t, lesson: lesson, answers: map[string]any{}}
	c.refuseNumbers(lesson.Title + " " + lesson.Summary)
	c.walk(parsed(t, lesson))
	return c
}

func parsed(t *testing.T, lesson *Lesson) *html.Node {
	t.Helper()
	page, err := html.Parse(strings.NewReader(string(lesson.Text)))
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func attribute(node *html.Node, name string) string {
	for _, a := range node.Attr {
		if a.Key == name {
			return a.Val
		}
	}
	return ""
}

func textOf(node *html.Node) (text string) {
	for inner := range node.Descendants() {
		if inner.Type == html.TextNode {
			text += inner.Data
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

func (c *checker) fault(format string, args ...any) {
	c.faults = append(c.faults, fmt.Sprintf(format, args...))
}

func (c *checker) walk(node *html.Node) {
	for _, spoken := range []string{"alt", "title", "aria-label", "data-labels"} {
		c.refuseNumbers(attribute(node, spoken))
	}
	if condition := attribute(node, "data-holds"); condition != "" {
		if c.checked++; c.value(condition) != 1 {
			c.fault("%q rests on %s, which is false", textOf(node), condition)
		}
	}
	switch formula := attribute(node, "data-is"); {
	case formula != "":
		c.checked++
		if stated, value := textOf(node), c.value(formula); !agrees(stated, value) {
			c.fault("the text says %q, but %s is %.10g", stated, formula, value)
		}
	case node.Type == html.TextNode:
		if !isFormulaConstant(node) {
			c.refuseNumbers(node.Data)
		}
	default:
		for child := range node.ChildNodes() {
			c.walk(child)
		}
	}
}

// isFormulaConstant allows the 0 of "at least 0", the 1 of "1 - t" and the 2 of a square.
func isFormulaConstant(text *html.Node) bool {
	return text.Parent.Data == "mn" && (text.Data == "0" || text.Data == "1" || text.Data == "2" && text.Parent.Parent.Data == "msup")
}

// anyNumber leaves out only the words "one" and "zero", which English needs for other work.
var anyNumber = regexp.MustCompile(`(?i)\pN+|\b(two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(thir|four|fif|six|seven|eigh|nine)teen|` +
	`(twen|thir|for|fif|six|seven|eigh|nine)ty|dozen|hundred|thousand|[mb]illion|trillion|half|third|quarter|fifth|tenth|twice|double|triple)(s|ths?|fold)?\b`)

func (c *checker) refuseNumbers(text string) {
	for _, number := range anyNumber.FindAllString(text, -1) {
		c.fault("%q has no data-is to check it, in %q", number, strings.TrimSpace(text))
	}
}

var (
	numberWords = map[string]float64{
		"two": 2, "twice": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "nine": 9, "ten": 10,
		"half": 0.5, "a quarter of a million": 250_000,
	}
	numeral = regexp.MustCompile(`^(−?[\d,]+(?:\.(\d+))?)(%| million| billion)?$`)
	units   = map[string]float64{"": 1, "%": 0.01, " million": 1e6, " billion": 1e9}
)

// agrees wants a whole number exact, one with decimals or a unit right to its last digit, and one after "about" within a tenth.
func agrees(stated string, value float64) bool {
	stated, rough := strings.CutPrefix(strings.ToLower(stated), "about ")
	want, known := numberWords[stated]
	slack := 1e-6
	if parts := numeral.FindStringSubmatch(stated); parts != nil {
		digits, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(parts[1]), 64)
		want, known = digits*units[parts[3]], err == nil
		if parts[2]+parts[3] != "" {
			slack = 0.5 * math.Pow10(-len(parts[2])) * units[parts[3]]
		}
	}
	if rough {
		slack = 0.1 * math.Abs(want)
	}
	return known && math.Abs(value-want) <= slack
}

// value evaluates a Go expression on the lesson's runs, as their JSON has them. True is 1.
func (c *checker) value(formula string) float64 {
	defer func() {
		if cause := recover(); cause != nil {
			c.t.Fatalf("cannot evaluate %s: %v", formula, cause)
		}
	}()
	if !strings.ContainsFunc(formula, unicode.IsLetter) {
		c.fault("%s asks the solver nothing", formula)
	}
	return c.eval(must(parser.ParseExpr(formula))).(float64)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (c *checker) eval(expression ast.Expr) any {
	switch e := expression.(type) {
	case *ast.BasicLit:
		return must(strconv.ParseFloat(e.Value, 64))
	case *ast.Ident:
		return c.answer(e.Name)
	case *ast.ParenExpr:
		return c.eval(e.X)
	case *ast.SelectorExpr:
		return c.eval(e.X).(map[string]any)[e.Sel.Name]
	case *ast.IndexExpr:
		return c.eval(e.X).([]any)[int(c.eval(e.Index).(float64))]
	case *ast.CallExpr:
		return functions[e.Fun.(*ast.Ident).Name](c.eval(e.Args[0]))
	case *ast.BinaryExpr:
		return operate(e.Op, c.eval(e.X).(float64), c.eval(e.Y).(float64))
	}
	panic(fmt.Sprintf("a %T is not supported", expression))
}

func operate(operator token.Token, x, y float64) float64 {
	if value, found := map[token.Token]float64{token.ADD: x + y, token.SUB: x - y, token.MUL: x * y, token.QUO: x / y}[operator]; found {
		return value
	}
	equal := math.Abs(x-y) < 1e-9
	if map[token.Token]bool{token.EQL: equal, token.LSS: x < y && !equal, token.GTR: x > y && !equal, token.LAND: x == 1 && y == 1}[operator] {
		return 1
	}
	return 0
}

var functions = map[string]func(any) float64{
	"len":  func(v any) float64 { return float64(len(v.([]any))) },
	"sqrt": func(v any) float64 { return math.Sqrt(v.(float64)) },
	"min":  func(v any) float64 { return slices.Min(flat(v)) },
	"max":  func(v any) float64 { return slices.Max(flat(v)) },
	"sum": func(v any) (total float64) {
		for _, x := range flat(v) {
			total += x
		}
		return total
	},
	"zeros": func(v any) float64 {
		return float64(len(slices.DeleteFunc(flat(v), func(x float64) bool { return x != 0 })))
	},
	// crossings counts the pairs of shipments that swap their order along the x axis.
	"crossings": func(v any) (count float64) {
		run := v.(map[string]any)
		sources, targets, shipments := flat(run["source"]), flat(run["target"]), flat(run["shipments"])
		for p := range slices.Chunk(shipments, 3) {
			for q := range slices.Chunk(shipments, 3) {
				if sources[3*int(p[0])] < sources[3*int(q[0])] && targets[3*int(p[1])] > targets[3*int(q[1])] {
					count++
				}
			}
		}
		return count
	},
}

func flat(value any) (numbers []float64) {
	list, isList := value.([]any)
	if !isList {
		return []float64{value.(float64)}
	}
	for _, item := range list {
		numbers = append(numbers, flat(item)...)
	}
	return numbers
}

// answer solves a run. A problem of pictures takes too long for that, so its name gives the count of pixels with mass.
func (c *checker) answer(name string) any {
	if c.answers[name] != nil {
		return c.answers[name]
	}
	var answer any
	if run, found := c.lesson.Runs[name]; found {
		solved := must(must(c.lesson.Pose(run)).Solve(c.t.Context(), run))
		must(0, json.Unmarshal(must(json.Marshal(solved)), &answer))
	} else {
		lit := func(side Side) float64 {
			return float64(len(slices.DeleteFunc(side.Picture().Pix, func(level uint8) bool { return level == 0 })))
		}
		answer = map[string]any{"sources": lit(c.lesson.Problems[name].Source), "targets": lit(c.lesson.Problems[name].Target)}
	}
	c.answers[name] = answer
	return answer
}
