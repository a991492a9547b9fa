package vec

import "math"

// Each function here takes one row of a dense iterate through a whole step of a first-order method.
// The next step needs the row and column sums of one matrix: the function adds that matrix's row to
// sums, and returns its total.

// PrimalStep is a step of ADMM on the primal problem. It sums plan - multiplier.
func PrimalStep(plan, multiplier, cost, capacity, columnShift, sums []float64, rowShift, costScale, step float64) float64 {
	n := len(plan)
	return active.primalStep(plan, multiplier[:n], cost[:n], capacity[:n], columnShift[:n], sums[:n], rowShift, costScale, step)
}

func primalStep(plan, multiplier, cost, capacity, columnShift, sums []float64, rowShift, costScale, step float64) (total float64) {
	for j := range plan {
		unclipped := plan[j] - costScale*cost[j] + rowShift + columnShift[j]
		plan[j] = min(max(unclipped, 0), capacity[j])
		multiplier[j] += step * (unclipped - multiplier[j] - plan[j])
		sums[j] += plan[j] - multiplier[j]
		total += plan[j] - multiplier[j]
	}
	return total
}

// EntropyStep is [PrimalStep] with the proximal map of the entropy in place of the clipping:
// plan solves plan + entropy (log plan - logRow - logColumn) = unclipped. It takes two Newton steps
// on the logarithm, from the last one.
func EntropyStep(plan, logPlan, multiplier, cost, columnShift, logColumns, sums []float64, rowShift, logRow, costScale, step, entropy float64) float64 {
	n := len(plan)
	return active.entropyStep(plan, logPlan[:n], multiplier[:n], cost[:n], columnShift[:n], logColumns[:n], sums[:n], rowShift, logRow, costScale, step, entropy)
}

func entropyStep(plan, logPlan, multiplier, cost, columnShift, logColumns, sums []float64, rowShift, logRow, costScale, step, entropy float64) (total float64) {
	for j := range plan {
		unclipped := plan[j] - costScale*cost[j] + rowShift + columnShift[j]
		goal := unclipped + entropy*(logRow+logColumns[j])
		// Newton overshoots from below, and the root never lies above this.
		ceiling := max(math.Log(max(unclipped, Tiny)), logRow+logColumns[j])
		for range 2 {
			logPlan[j] = min(ceiling, logPlan[j]+(goal-plan[j]-entropy*logPlan[j])/(plan[j]+entropy))
			plan[j] = Exp(logPlan[j])
		}
		multiplier[j] += step * (unclipped - multiplier[j] - plan[j])
		sums[j] += plan[j] - multiplier[j]
		total += plan[j] - multiplier[j]
	}
	return total
}

// DualStep is a step of ADMM on the dual problem. It sums multiplier + cost - slack.
func DualStep(multiplier, cost, columnPotential, sums []float64, rowPotential, step float64) float64 {
	n := len(multiplier)
	return active.dualStep(multiplier, cost[:n], columnPotential[:n], sums[:n], rowPotential, step)
}

func dualStep(multiplier, cost, columnPotential, sums []float64, rowPotential, step float64) (total float64) {
	for j := range multiplier {
		reduced := cost[j] - rowPotential - columnPotential[j]
		slack := max(reduced+multiplier[j], 0)
		multiplier[j] += step * (reduced - slack)
		sums[j] += multiplier[j] + cost[j] - slack
		total += multiplier[j] + cost[j] - slack
	}
	return total
}

// ProximalStep moves from plan, with momentum away from the earlier iterate in next, against the
// cost and along both shifts, and shrinks what is negative. It writes that to next, and sums it.
func ProximalStep(next, plan, cost, columnShift, sums []float64, rowShift, costScale, momentum, shrink float64) float64 {
	n := len(next)
	return active.proximalStep(next, plan[:n], cost[:n], columnShift[:n], sums[:n], rowShift, costScale, momentum, shrink)
}

func proximalStep(next, plan, cost, columnShift, sums []float64, rowShift, costScale, momentum, shrink float64) (total float64) {
	for j := range next {
		moved := plan[j] + momentum*(plan[j]-next[j]) - costScale*cost[j] + rowShift + columnShift[j]
		next[j] = max(moved, 0) + min(moved+shrink, 0)
		sums[j] += next[j]
		total += next[j]
	}
	return total
}
