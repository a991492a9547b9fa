package playground

import (
	"fmt"
	"slices"

	"earthmover/internal/narration"
	"earthmover/solve"
)

func (s scene) tellLevel() {
	level := s.after.Level
	groups := Sides[[3]float64]{merged(s.Source, level.SourceGroups, s.supply), merged(s.Target, level.TargetGroups, s.demand)}
	sources, targets := len(groups.Source), len(groups.Target)
	s.Groups, s.Flows = &groups, s.flows(level.Plan)
	s.Tables = []*Table{s.levelTable(level, groups)}
	for _, pair := range level.Kept {
		s.Kept = append(s.Kept, [2]int{pair.Source, pair.Target})
	}
	kept := fmt.Sprintf("%d of the %s", len(level.Kept), counted(sources*targets, "route"))
	size := fmt.Sprintf("%s and %s", counted(sources, "source"), counted(targets, "target"))
	s.Facts = append(s.Facts, Fact{"Level", fmt.Sprintf("%d × %d", sources, targets)}, Fact{"Routes kept", percent(float64(len(level.Kept)) / float64(sources*targets))})
	switch {
	case s.before == nil && level.Finer == 0:
		s.Sentence = fmt.Sprintf("With %s there is nothing to merge, so there is one level. Try more points to see several.", size)
	case s.before == nil:
		s.Sentence = fmt.Sprintf("Neighbors are merged until only %s are left. So small a problem is easy, and its answer will guide %s.", size, counted(level.Finer, "finer level"))
	case s.before.Level.Finer != level.Finer:
		s.Sentence = fmt.Sprintf("The groups split into %s. The coarser answer shows which routes are promising: only %s are kept, and the rest are set aside.", size, kept)
	case s.told.Kind == narration.LevelSteps:
		s.Sentence = fmt.Sprintf("%s on the level of %s, using %s. The miss in the sums %s.", s.action(), size, kept, s.missChange())
	default:
		s.Kept = nil
		s.Sentence = fmt.Sprintf("The simplex solves this level in %s, using %d of the %d routes kept.%s Carried down to the points, the cost %s.",
			counted(s.after.Result.Iterations-s.before.Result.Iterations, "pivot"), len(s.Flows), len(level.Kept), s.recheck(),
			change(s.total*s.before.Result.Cost, s.View.Cost, number))
	}
}

// recheck tells what the exact method found when it priced the routes that were set aside.
func (s scene) recheck() string {
	level := s.after.Level
	added := len(level.Kept) - len(s.before.Level.Kept)
	switch {
	case s.told.Kind != narration.CheckedLevels || len(level.Kept) == (slices.Max(level.SourceGroups)+1)*(slices.Max(level.TargetGroups)+1):
		return ""
	case added > 0:
		return fmt.Sprintf(" A check of all the others brought back %d.", added)
	}
	return " A check of all the others found no bargain."
}

// merged puts each group at its points' center of mass.
func merged(m solve.Measure, groupOf []int, weights []float64) [][3]float64 {
	groups := make([][3]float64, slices.Max(groupOf)+1)
	for k, group := range groupOf {
		g, point := &groups[group], m.Point(k)
		g[2] += weights[k]
		g[0] += (point[0] - g[0]) * weights[k] / g[2]
		g[1] += (point[1] - g[1]) * weights[k] / g[2]
	}
	return groups
}

func (s scene) levelTable(level *solve.Level, groups Sides[[3]float64]) *Table {
	const keptShade = 24
	t := &Table{Title: "This level's table", Note: "Strong cells carry mass, pale ones are kept, and blank ones are set aside."}
	matrix := newMatrix(len(groups.Source), len(groups.Target))
	for _, shipment := range level.Plan {
		matrix[shipment.Source][shipment.Target] = shipment.Mass
	}
	t.Sums = sumsOf(matrix, s.total)
	for _, group := range groups.Source {
		t.Wanted.Source = append(t.Wanted.Source, group[2])
	}
	for _, group := range groups.Target {
		t.Wanted.Target = append(t.Wanted.Target, group[2])
	}
	t.shade(matrix, Sides[int]{counting(len(groups.Source)), counting(len(groups.Target))})
	for _, pair := range level.Kept {
		shade := &t.Shades[pair.Source*len(groups.Target)+pair.Target]
		if *shade > 0 {
			*shade = 128 + *shade/2
		}
		*shade = max(*shade, keptShade)
	}
	return t
}
