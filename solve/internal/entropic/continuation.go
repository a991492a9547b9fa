package entropic

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A method has stalled when its error has not halved in so many steps.
const sweepPatience, newtonPatience = 100, 25

// A watch tells when an error has gone too many steps without halving.
type watch struct {
	patience, waited int
	mark             float64
}

func (w *watch) see(value float64) {
	w.waited++
	if w.mark == 0 || value < w.mark/2 {
		w.mark, w.waited = value, 0
	}
}

func (w *watch) stalled() bool { return w.waited >= w.patience }

// A continuation takes over from a method that has stalled. A step moves a potential by a few epsilons,
// so a method stalls when some must move by thousands: when a little mass has to take a pair that the plan
// does not use yet. The continuation raises epsilon until Newton steps converge, and then lowers it again in
// stages. Each stage starts on the line through the last two, which the potentials follow ever more closely
// as epsilon falls, and is solved to the full tolerance, since what a stage leaves undone the next cannot reach.
type continuation struct {
	reduced
	form newtonForm
	at   *newtonPoint // nil between stages
	// epsilon is that of the present stage, and ratio the factor between it and the last.
	epsilon, ratio float64
	// solved and earlier are the last two stages that converged. Until one has, solved is the start, with no epsilon.
	solved, earlier station
	steps           int // in the latest stage
	watch           watch
	// arrived says that the last stage is over. Any further steps are Sinkhorn sweeps.
	arrived bool
	latest  iterate // after the last whole step; before the last stage it is blurrier than was asked for
}

type station struct {
	epsilon    float64
	potentials []float64
}

const (
	// The ratio grows while stages take few steps, and shrinks when one stalls.
	firstRatio, leastRatio, mostRatio = 4, 2, 1000
	// A stage that cannot be shortened gets more patience, since the next would start from its errors.
	stagePatience, lastResortPatience = 8, 40
)

func newContinuation(spec Spec, form newtonForm, stalled iterate) *continuation {
	stalled.f, stalled.g = slices.Clone(stalled.f), slices.Clone(stalled.g)
	return &continuation{reduced: reduced{Spec: spec}, form: form, epsilon: spec.Epsilon, ratio: firstRatio,
		solved: station{potentials: slices.Concat(stalled.f, stalled.g)}, latest: stalled}
}

// step takes one Newton step, and reports whether it got to the end.
func (c *continuation) step(ctx context.Context) bool {
	if c.at == nil && !c.beginStage(ctx) {
		return false
	}
	if c.arrived {
		c.at.sinkhornSweep(ctx)
	} else {
		c.at.step(ctx, true)
	}
	if ctx.Err() != nil {
		c.at = nil
		return false
	}
	c.latest.reduced = reduced{Spec: c.at.Spec, base: c.base}
	c.latest.accept(c.at.asSweep())
	if !c.arrived {
		c.judgeStage()
	}
	return true
}

func (c *continuation) beginStage(ctx context.Context) bool {
	if c.form.penalty == nil && !c.keepDigits(ctx) {
		return false
	}
	start := slices.Clone(c.solved.potentials)
	if c.earlier.epsilon > 0 {
		onward := (c.solved.epsilon - c.epsilon) / (c.earlier.epsilon - c.solved.epsilon)
		floats.AddScaled(start, onward, floats.SubTo(make([]float64, len(start)), start, c.earlier.potentials))
	}
	spec := c.Spec
	spec.Epsilon = c.epsilon
	c.at, c.steps, c.watch = c.form.at(spec, start), 0, watch{patience: stagePatience}
	if c.solved.epsilon > 0 && !c.canShorten() {
		c.watch.patience = lastResortPatience
	}
	return true
}

// canShorten reports whether a stage that stalls could be tried again nearer to the last one.
func (c *continuation) canShorten() bool { return c.solved.epsilon > leastRatio*1.01*c.epsilon }

// keepDigits takes the potentials out of the costs once their rounding would show in the marginals.
func (c *continuation) keepDigits(ctx context.Context) bool {
	noise := func() float64 { return 0x1p-52 * floats.Norm(c.solved.potentials, math.Inf(1)) / c.epsilon }
	if c.steps == 0 && !(noise() < 1e-6) { // the stalled method's have lost the costs' digits already
		tight := c.tightPotentials(ctx)
		if ctx.Err() != nil {
			return false
		}
		c.solved.potentials = tight
	}
	if noise() > max(c.Tolerance/10, 1e-9) && c.canReduce() {
		c.reduced = c.less(c.solved.potentials)
		if c.earlier.epsilon > 0 {
			floats.Sub(c.earlier.potentials, c.solved.potentials)
		}
		clear(c.solved.potentials)
	}
	return true
}

// judgeStage ends a stage that has converged or stalled, and picks the next epsilon.
func (c *continuation) judgeStage() {
	miss, noise := c.at.miss(), c.at.noise()
	worst := miss
	if c.form.penalty != nil { // its tolerance holds for each point, however light
		worst = c.at.worstMiss()
	}
	c.steps++
	c.watch.see(max(miss, noise) * worst)
	converged, climbing := worst <= max(c.Tolerance/10, 4*noise), c.solved.epsilon == 0
	switch {
	case !converged && !c.watch.stalled():
		return
	case !converged && climbing && c.epsilon < 1e285:
		c.ratio = min(c.ratio*c.ratio, mostRatio)
		c.epsilon *= c.ratio
	case !converged && c.canShorten():
		c.ratio = max(math.Sqrt(c.solved.epsilon/c.epsilon), leastRatio)
		c.epsilon = c.solved.epsilon / c.ratio
	case c.epsilon == c.Epsilon:
		c.arrived, c.solved, c.earlier = true, station{epsilon: c.epsilon, potentials: slices.Clone(c.at.potentials)}, station{}
		return
	default:
		if climbing {
			c.ratio = firstRatio
		} else if c.steps <= 3 {
			c.ratio = min(c.ratio*c.ratio, mostRatio)
		}
		c.solved, c.earlier = station{epsilon: c.epsilon, potentials: c.at.potentials}, c.solved
		c.epsilon = max(c.epsilon/c.ratio, c.Epsilon)
	}
	c.at = nil
}

func (c *continuation) converged() bool {
	return c != nil && c.latest.Epsilon == c.Epsilon && c.latest.marginalError <= 0.9*c.Tolerance
}
