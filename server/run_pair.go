package server

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"earthmover/server/internal/store"
	"earthmover/server/internal/upload"
	"earthmover/solve"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"
)

// A pair is the two sides of a run as read, with its cost matrix if it has one.
type pair struct {
	source, target *upload.Reading
	matrix         *upload.Matrix
}

// readPair reads all the files that a run needs.
func (s *Server) readPair(ctx context.Context, f *form) (*pair, error) {
	if _, ok := f.files[matrixField]; !ok {
		for _, field := range []string{sourceField, targetField} {
			if _, ok := f.files[field]; !ok {
				return nil, refuse(field, "There is no %s file. Send a source and a target (pictures, grids, tables or point clouds), or a cost_matrix, or the name of an example.", field)
			}
		}
	}
	return s.readFiles(ctx, f)
}

// readFiles reads side by side whichever files the form has. A cost matrix brings both sides.
func (s *Server) readFiles(ctx context.Context, f *form) (*pair, error) {
	sourceSettings, targetSettings := f.readingSettings(sourceField), f.readingSettings(targetField)
	if f.err != nil {
		return nil, f.err
	}
	read := upload.Read
	if _, ok := f.files[matrixField]; ok {
		read = upload.ReadWeights
	}
	p := new(pair)
	readers := map[string]func(file) error{
		sourceField: func(f file) (err error) { p.source, err = read(f.name, f.data, sourceSettings); return err },
		targetField: func(f file) (err error) { p.target, err = read(f.name, f.data, targetSettings); return err },
		matrixField: func(f file) (err error) { p.matrix, err = upload.ReadMatrix(f.name, f.data); return err },
	}
	var group errgroup.Group
	faults := make([]error, len(fileFields)) // in a fixed order, whichever reader ends first
	for i, field := range fileFields {
		if file, ok := f.files[field]; ok {
			group.Go(func() error {
				faults[i] = s.reading.Do(ctx, func() error { return readers[field](file) })
				return faults[i]
			})
		}
	}
	if group.Wait() != nil {
		return nil, cmp.Or(faults...)
	}
	var err error
	if p.matrix != nil {
		p.source, p.target, err = p.matrix.Sides(p.source, p.target)
	}
	return p, err
}

func (p *pair) swap() {
	p.source, p.target = p.target, p.source
	if p.matrix == nil {
		return
	}
	costs := make([][]float64, len(p.matrix.Costs[0]))
	for j := range costs {
		costs[j] = make([]float64, len(p.matrix.Costs))
		for i, row := range p.matrix.Costs {
			costs[j][i] = row[j]
		}
	}
	p.matrix.Costs = costs
}

// pose aligns and weighs the two sides, completes the description and returns the problem.
func (p *pair) pose(d *store.Description) (*store.Problem, error) {
	cost, err := p.chooseCost(d)
	if err != nil {
		return nil, err
	}
	d.Cost, d.Exponent, d.WeightUnit = cost.Kind, cost.Exponent, 1
	balanced, unbalanced := kindsOfMethod(d)
	if balanced {
		p.noteTotals()
	}
	if unbalanced {
		d.WeightUnit = p.weighUnbalanced()
	}
	d.Source, d.Target = storedReading(p.source), storedReading(p.target)
	d.Title = cmp.Or(d.Title, defaultTitle(d))
	return &store.Problem{
		Problem:      solve.Problem{Source: p.source.Measure, Target: p.target.Measure, Cost: cost},
		SourceLabels: p.source.Labels, TargetLabels: p.target.Labels,
	}, nil
}

// chooseCost aligns the sides first, because points that were moved are no longer places on the Earth.
func (p *pair) chooseCost(d *store.Description) (cost solve.Cost, err error) {
	if d.Exponent != 0 && d.Cost != solve.Power {
		p.source.Notes = append(p.source.Notes, "p is not used: it belongs to the cost power.")
	}
	if p.matrix != nil {
		if d.Cost != "" {
			return cost, refuse("cost", "cost is %s, but %s gives the costs. Leave out one of the two.", d.Cost, p.matrix.Name)
		}
		if d.Align = cmp.Or(d.Align, upload.AlignNone); d.Align != upload.AlignNone {
			return cost, refuse("align", "align is %s, but a cost matrix has no points to move. Leave align out.", d.Align)
		}
		return solve.Cost{Kind: solve.Matrix, Matrix: p.matrix.Costs}, nil
	}
	if d.Align, err = upload.Align(p.source, p.target, d.Align); err != nil {
		return cost, err
	}
	switch {
	case d.Cost == solve.GreatCircle && d.Align != upload.AlignNone:
		return cost, refuse("align", "The cost greatcircle needs longitude and latitude, and align is %s, which would change them. Set align to none, or choose another cost.", d.Align)
	case d.Cost == solve.GreatCircle:
		p.noteMissingDegrees()
	case d.Cost == solve.Power:
		return solve.Cost{Kind: d.Cost, Exponent: d.Exponent}, nil
	case d.Cost == "" && p.source.Geographic && p.target.Geographic:
		p.source.Notes = append(p.source.Notes, "Both sides have latitude and longitude, so the cost is the distance over the Earth in kilometers. Set cost to change that.")
		return solve.Cost{Kind: solve.GreatCircle}, nil
	}
	return solve.Cost{Kind: cmp.Or(d.Cost, solve.SquaredEuclidean)}, nil
}

// noteMissingDegrees warns of kilometers that mean nothing. A table's x and y may well be degrees.
func (p *pair) noteMissingDegrees() {
	for _, side := range []*upload.Reading{p.source, p.target} {
		if !hasColumns(side) {
			side.Notes = append(side.Notes, "A picture or a grid has no degrees, so its longer side was taken as 1 degree at the equator, "+
				"about 111 km. Set cost to euclidean for distances within it.")
		}
	}
}

// kindsOfMethod reports whether a run has a method that meets both marginals, and one that need not.
func kindsOfMethod(d *store.Description) (balanced, unbalanced bool) {
	for _, name := range d.Methods {
		method, _ := d.Options.For(name).Chosen() // the names were checked
		balanced, unbalanced = balanced || !method.Unbalanced, unbalanced || method.Unbalanced
	}
	return balanced, unbalanced
}

// noteTotals says so when normalizing changes what two tables of weights meant.
func (p *pair) noteTotals() {
	const rounding = 1e-6
	source, target := p.source, p.target
	if source.Picture || target.Picture || !source.Weighted && !target.Weighted ||
		math.Abs(source.TotalMass-target.TotalMass) <= rounding*max(source.TotalMass, target.TotalMass) {
		return
	}
	note := fmt.Sprintf("The totals differ (%.9g in the source, %.9g in the target), so both sides were normalized to mass 1. To keep the weights as they are, set rho and leave the method automatic.",
		source.TotalMass, target.TotalMass)
	source.Notes, target.Notes = append(source.Notes, note), append(target.Notes, note)
}

// weighUnbalanced puts the weights on the scale that unbalanced transport uses, and returns what it
// divided the source's by. Balanced methods in the same race normalize them anyway.
func (p *pair) weighUnbalanced() float64 {
	unit := func(side *upload.Reading) float64 {
		switch {
		case !side.Weighted || side.Colors:
			return side.TotalMass
		case p.source.Picture && p.target.Picture && !p.source.Colors && !p.target.Colors:
			return p.source.TotalMass/2 + p.target.TotalMass/2
		}
		return 1
	}
	for _, side := range []*upload.Reading{p.source, p.target} {
		floats.Scale(1/unit(side), side.Measure.Weights)
	}
	return unit(p.source)
}

func storedReading(r *upload.Reading) store.Reading {
	return store.Reading{
		Name: r.Name, Format: r.Format, Kind: r.Kind, Points: r.Points, Used: r.Used, Dimensions: r.Dimensions,
		Width: r.Width, Height: r.Height, TotalMass: store.Number(r.TotalMass), Centroid: r.Centroid, Notes: r.Notes,
		Axes: r.Axes, Picture: r.Picture, Colors: r.Colors, Geographic: r.Geographic, Merged: r.Merged,
	}
}
