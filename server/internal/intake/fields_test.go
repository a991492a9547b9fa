package intake

import (
	"errors"
	"net/url"
	"testing"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/semaphore"
	"earthmover/solve"
)

// A row without its use would be accepted, and then ignored.
func TestEveryFieldIsCheckedAgainstItsRow(t *testing.T) {
	for _, field := range Where(func(f Field) bool { return f.Type != File && f.Group != Serving }) {
		bad := map[Type][]string{Text: {"one", "two"}, Positive: {"0"}, Whole: {"0.5"}}[field.Type]
		if bad == nil {
			bad = []string{"nonsense"}
		}
		form := &Form{Values: url.Values{"example": {"random"}, "size": {"5"}}}
		form.Values[field.Name] = bad
		_, _, err := form.BuildProblem(t.Context(), semaphore.PerCore(1))
		if refusal, ok := errors.AsType[*advice.Refusal](err); !ok || refusal.Field != field.Name {
			t.Errorf("%s=%v gives %v", field.Name, bad, err)
		}
	}
}

func TestAParameterMeansTheSameForEveryMethod(t *testing.T) {
	for _, method := range solve.Methods() {
		for _, parameter := range method.Parameters {
			if hint := Named(parameter.Name).Hint; hint != parameter.Summary {
				t.Errorf("%s of %s is explained as %q", parameter.Name, method.Name, hint)
			}
		}
	}
}
