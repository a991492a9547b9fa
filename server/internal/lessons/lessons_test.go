package lessons

import (
	"errors"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"earthmover/solve"
)

func allLessons(t *testing.T) []*Lesson {
	t.Helper()
	all, err := All()
	if err != nil || len(all) < 8 {
		t.Fatalf("read %d lessons: %v", len(all), err)
	}
	return all
}

func TestEveryStatedNumberAgreesWithTheSolver(t *testing.T) {
	for _, lesson := range allLessons(t) {
		t.Run(lesson.Slug, func(t *testing.T) {
			c := check(t, lesson)
			for _, fault := range c.faults {
				t.Error(fault)
			}
			if c.checked == 0 {
				t.Error("the lesson states nothing")
			}
		})
	}
}

func TestEveryLessonHasItsParts(t *testing.T) {
	for _, lesson := range allLessons(t) {
		count := map[string]int{}
		for node := range parsed(t, lesson).Descendants() {
			count[node.Data]++
			for _, name := range strings.Fields(attribute(node, "data-runs")) {
				if _, found := lesson.Runs[name]; !found {
					t.Errorf("%s has a figure of the unknown run %q", lesson.Slug, name)
				}
			}
		}
		if count["figure"] < 2 || count["figcaption"] != count["figure"] || count["math"] == 0 || count["details"] != 1 {
			t.Errorf("%s needs at least two figures with captions, a formula and one answer to reveal", lesson.Slug)
		}
	}
}

// The source 0, 2 (weights 1, 3) goes to the target 1, 5 (2, 2) for 1 + 1 + 2 * 9 = 20.
const sampleHeader = `<script type="application/json">{"title": "A", "summary": "B",
	"problems": {"p": {"source": {"points": [[0, 0, 1], [2, 0, 3]]}, "target": {"points": [[1, 0, 2], [5, 0, 2]]}}},
	"runs": {"r": {"problem": "p"}}, "playground": {"run": "r"}}</script>`

func sample(t *testing.T, text string) *Lesson {
	t.Helper()
	all, err := read(fstest.MapFS{"lessons/01-sample.html": {Data: []byte(sampleHeader + text)}})
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

func TestNoNumberEscapesTheCheck(t *testing.T) {
	for text, faults := range map[string]int{
		`<span data-is="r.cost">20</span>`:                          0,
		`<span data-is="r.cost / 3">6.67</span>`:                    0,
		`<span data-is="r.cost">about 21</span>`:                    0,
		`<math><msup><mi>x</mi><mn>2</mn></msup><mn>0</mn></math>`:  0,
		`<span data-is="r.cost">21</span>`:                          1,
		`<span data-is="r.cost / 3">7</span>`:                       1,
		`<span data-is="r.cost / 3">6.66</span>`:                    1,
		`<span data-is="r.cost">about 25</span>`:                    1,
		`<span data-is="r.cost">20 or 30</span>`:                    1,
		`<span data-is="20">20</span>`:                              1,
		`<span data-holds="r.cost < r.lower">it is below</span>`:    1,
		`<span data-holds="r.cost == r.lower">both are 20</span>`:   1,
		`It costs 20, or Twenty, which is twice ½ of a few dozens.`: 5,
		`<math><mn>2</mn><mn>20</mn></math>`:                        2,
		`<figure data-labels="After 3 steps"></figure>`:             1,
	} {
		if got := check(t, sample(t, text)).faults; len(got) != faults {
			t.Errorf("%s: want %d faults, got %q", text, faults, got)
		}
	}
}

func TestAFaultyFileIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"<p>No header</p>": "starts with its header",
		strings.Replace(sampleHeader, `"title"`, `"titel"`, 1):                   "titel",
		strings.Replace(sampleHeader, `"problem": "p"`, `"problem": "q"`, 1):     `"q"`,
		strings.Replace(sampleHeader, `"run": "r"`, `"run": "s"`, 1):             `"s"`,
		strings.Replace(sampleHeader, `"points": [[0, 0, 1], [2, 0, 3]]`, ``, 1): "known shape",
	} {
		_, err := read(fstest.MapFS{"lessons/01-sample.html": {Data: []byte(content)}})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "01-sample.html") {
			t.Errorf("want an error with the file's name and %s, got %v", want, err)
		}
	}
}

func answerTo(t *testing.T, lesson *Lesson, run Run, query string) (*Answer, error) {
	t.Helper()
	run, err := run.With(must(url.ParseQuery(query)))
	if err != nil {
		return nil, err
	}
	posed, err := lesson.Pose(run)
	if err != nil {
		return nil, err
	}
	return posed.Solve(t.Context(), run)
}

func TestControlsChangeOnlyTheirOwnAnswer(t *testing.T) {
	lesson := sample(t, "")
	for _, c := range []struct{ query, cost, lower string }{
		{"places=0,0,2,0,0,0,3,0", "6", "6"},
		{"power=1", "8", "8"},
		{"prices=0,0", "20", "4"},
		{"prices=0,8", "20", "20"},
		{"", "20", "20"},
	} {
		answer := must(answerTo(t, lesson, lesson.Runs["r"], c.query))
		if !agrees(c.cost, float64(answer.Cost)) || !agrees(c.lower, float64(answer.Lower)) {
			t.Errorf("%q gives the bounds %v and %v, want %s and %s", c.query, answer.Lower, answer.Cost, c.lower, c.cost)
		}
	}
	for _, query := range []string{"places=1,2", "places=", "prices=1,2,3", "epsilon=NaN", "epsilon=0", "steps=0", "steps=1,2", "power=x"} {
		_, err := answerTo(t, lesson, lesson.Runs["r"], query)
		if refused, ok := errors.AsType[*solve.InputError](err); !ok || !strings.HasPrefix(query, refused.Field+"=") {
			t.Errorf("%q should be refused by its field's name, got %v", query, err)
		}
	}
}

func TestATraceClosesInOnTheOptimum(t *testing.T) {
	lessons := allLessons(t)
	lesson := lessons[slices.IndexFunc(lessons, func(l *Lesson) bool { return l.Slug == "prices-and-proof" })]
	answer := must(answerTo(t, lesson, lesson.Runs["closing"], ""))
	if len(answer.History) != answer.Steps || answer.Status != solve.Optimal {
		t.Fatalf("%d moments for %d steps, ending %s", len(answer.History), answer.Steps, answer.Status)
	}
	for k, moment := range answer.History {
		if moment.Steps != k+1 || !(moment.Lower <= answer.Cost+1e-9 && answer.Cost <= moment.Cost+1e-9) {
			t.Errorf("moment %d is %+v, and the optimum %v", k, moment, answer.Cost)
		}
	}
}
