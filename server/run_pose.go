package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"earthmover/server/internal/examples"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"
	"earthmover/server/internal/upload"
	"earthmover/solve"
)

const (
	maxRace       = 32
	maxTitleRunes = 200
	// longestLimit, in seconds, keeps a time limit within what a time.Duration holds.
	longestLimit = 1e9
)

var costKinds = []string{
	string(solve.SquaredEuclidean), string(solve.Euclidean), string(solve.Manhattan),
	string(solve.Power), string(solve.Spherical), string(solve.GreatCircle),
}

// pose turns a form into the problem that it asks to have solved, or says why that cannot be done.
func (s *Server) pose(ctx context.Context, f *form) (*store.Description, *store.Problem, error) {
	d := &store.Description{Settings: f.given(), Files: map[string]string{}}
	d.Settings.Del("wait")
	d.Settings.Del("from")
	f, notes := f.withExample()
	f.describe(d)
	if f.err != nil {
		return nil, nil, f.err
	}
	pair, err := s.readPair(ctx, f)
	if err != nil {
		return nil, nil, err
	}
	if err := pair.checkDimensions(); err != nil { // before a swap, while the sides are those of the fields
		return nil, nil, err
	}
	if d.Swapped {
		pair.swap()
	}
	pair.source.Notes = append(pair.source.Notes, notes...)
	problem, err := pair.pose(d)
	if err != nil {
		return nil, nil, err
	}
	return d, problem, checkMethods(d, problem.Problem)
}

// withExample adds the files of its example to a form, and returns a copy that has the example's
// settings in its empty fields. The notes name the fields that had no effect.
func (f *form) withExample() (_ *form, notes []string) {
	name := f.text("example")
	example, found := examples.Find(name)
	switch {
	case name != "" && !found:
		f.fail(refuse("example", "%s", noSuchExample(name)))
	case found && len(f.files) > 0:
		f.fail(refuse("example", "An example brings its own files. Send either example or files."))
	}
	size, seed := example.Size.Default, f.whole("seed", 0, maxWhole, examples.DefaultSeed)
	if example.Size.Max > 0 {
		size = f.whole("size", example.Size.Min, example.Size.Max, size)
	}
	for i, field := range []string{"size", "seed"} {
		switch applies := []bool{example.Size.Max > 0, example.Seeded}[i]; {
		case applies || f.text(field) == "":
		case found:
			notes = append(notes, fmt.Sprintf("This example does not vary with %s.", field))
		default:
			f.fail(refuse(field, "%s varies a built-in example. Send it with example, or leave it out.", field))
		}
	}
	if !found || f.err != nil {
		return f, nil
	}

	filled := &form{values: f.given(), files: f.files}
	for field, texts := range example.Settings {
		if !filled.values.Has(field) {
			filled.values[field] = texts
		}
	}
	if !filled.values.Has("title") {
		filled.values.Set("title", example.Title)
	}
	for field, made := range example.Files(size, uint64(seed)) {
		f.files[field] = file{name: made.Name, data: made.Data}
	}
	return filled, notes
}

// describe fills in all that is known before the files are read.
func (f *form) describe(d *store.Description) {
	d.Title, d.Swapped = prose.Clip(f.text("title"), maxTitleRunes), f.flag("swap")
	d.Align = f.choice("align", upload.AlignNone, upload.AlignCenter, upload.AlignFit)
	d.Cost, d.Exponent = solve.CostKind(f.choice("cost", costKinds...)), f.positive("p")
	if d.Cost == solve.Power && d.Exponent == 0 {
		f.fail(refuse("p", "The cost power needs p, the power of the distance. Add it, as in p=1.5."))
	}
	for field, file := range f.files {
		d.Files[field] = file.name
	}
	d.Methods = f.methods()
	d.Options = store.Options{
		Epsilon: f.positive("epsilon"), Rho: f.positive("rho"), Tolerance: f.positive("tolerance"),
		MaxIterations: f.whole("max_iterations", 1, maxWhole, 0), Parameters: map[string]float64{},
	}
	if seconds := f.positive("time_limit"); seconds > 0 {
		d.Options.TimeLimit = min(max(seconds, 1e-6), longestLimit)
	}
	for _, name := range parameterNames() {
		if value := f.positive(name); value > 0 {
			d.Options.Parameters[name] = value
		}
	}
}

func (f *form) methods() []string {
	methods := f.texts("method")
	if len(methods) == 0 {
		return []string{"auto"}
	}
	if len(methods) > maxRace {
		f.fail(refuse("method", "A race takes up to %d methods, and this one has %d. Leave some out.", maxRace, len(methods)))
	}
	var known []string
	for _, method := range solve.Methods() {
		known = append(known, method.Name)
	}
	for _, name := range methods {
		if !slices.Contains(known, name) {
			f.fail(refuse("method", "There is no method %s. Choose one of %s. For a race, repeat the field.", prose.Quote(name), strings.Join(known, ", ")))
		}
	}
	return methods
}

// checkMethods refuses a run that one of its methods would refuse, and notes what each would take.
func checkMethods(d *store.Description, problem solve.Problem) error {
	for _, method := range d.Methods {
		estimate, err := solve.Check(problem, d.Options.For(method))
		if input, ok := errors.AsType[*solve.InputError](err); ok {
			return refuse(input.Field, "%s", withFileNames(input, d))
		}
		if err != nil {
			return err
		}
		d.Resolved, d.Bytes = append(d.Resolved, estimate.Method), max(d.Bytes, estimate.Bytes)
	}
	return nil
}

// withFileNames puts names to the sides and the matrix that the solver's message speaks of.
func withFileNames(input *solve.InputError, d *store.Description) string {
	if input.Field == matrixField {
		return d.Files[matrixField] + ": " + input.Message
	}
	var legend []string
	if strings.Contains(input.Message, sourceField) || input.Field == sourceField {
		legend = append(legend, "the source is "+d.Source.Name)
	}
	if strings.Contains(input.Message, targetField) || input.Field == targetField {
		legend = append(legend, "the target is "+d.Target.Name)
	}
	if legend == nil {
		return input.Message
	}
	return input.Message + " (Here " + strings.Join(legend, " and ") + ".)"
}

// defaultTitle names a run after its files.
func defaultTitle(d *store.Description) string {
	stem := func(name string) string { return cmp.Or(strings.TrimSuffix(name, path.Ext(name)), name) }
	if d.Cost == solve.Matrix {
		return stem(d.Files[matrixField])
	}
	return stem(d.Source.Name) + " to " + stem(d.Target.Name)
}
