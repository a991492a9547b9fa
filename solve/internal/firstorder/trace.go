package firstorder

import "earthmover/solve/internal/plan"

// Level describes the present level.
func (s *MultiscaleADMM) Level() plan.Level {
	level := plan.Level{Shifts: s.shifts[0], Finer: len(s.shifts) - 1, Entries: s.admm.Iterate().Entries}
	for i, targets := range s.paths {
		for _, j := range targets {
			level.Kept = append(level.Kept, plan.Entry{Source: int32(i), Target: j})
		}
	}
	return level
}
