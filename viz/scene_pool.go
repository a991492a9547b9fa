package viz

import (
	"cmp"
	"slices"
)

// sceneGrid stands for the positions of a side that is a grid.
type sceneGrid struct {
	// Each of the Width by Height cells pools Block by Block of the problem's FullWidth by FullHeight.
	Width      int `json:"width"`
	Height     int `json:"height"`
	Block      int `json:"block"`
	FullWidth  int `json:"fullWidth"`
	FullHeight int `json:"fullHeight"`
	// Left and Top are the middle of the first cell, and Step is the width of a cell.
	Left float64 `json:"left"`
	Top  float64 `json:"top"`
	Step float64 `json:"step"`
}

// pooled returns the block that holds a cell of the problem. A side without a grid keeps its points.
func (g *sceneGrid) pooled(cell int) int {
	if g == nil {
		return cell
	}
	return cell/g.FullWidth/g.Block*g.Width + cell%g.FullWidth/g.Block
}

// pool merges the cells of large grids into blocks, and the shipments between two blocks into one.
// Amounts and total costs stay true.
func (s *scene) pool(mostCells int) {
	if mostCells <= 0 {
		return
	}
	if s.Sampled {
		mostCells = (mostCells + 1) / 2 // A sample is too thin to fill more.
	}
	pooled := false
	for _, side := range s.sides() {
		if g := side.Grid; g != nil && max(g.Width, g.Height) > mostCells {
			side.pool((max(g.Width, g.Height) + mostCells - 1) / mostCells)
			pooled = true
		}
	}
	if !pooled {
		return
	}
	for k := range s.shipments {
		shipment := &s.shipments[k]
		shipment.Source, shipment.Target = s.Source.Grid.pooled(shipment.Source), s.Target.Grid.pooled(shipment.Target)
	}
	byPair := func(a, b sceneShipment) int {
		return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target))
	}
	slices.SortFunc(s.shipments, byPair)
	merged := s.shipments[:0]
	for _, shipment := range s.shipments {
		if len(merged) == 0 || byPair(merged[len(merged)-1], shipment) != 0 {
			merged = append(merged, shipment)
			continue
		}
		last := &merged[len(merged)-1]
		last.Mass += shipment.Mass
		last.cost += (shipment.cost - last.cost) * shipment.Mass / last.Mass
	}
	s.shipments = merged
}

func (side *sceneSide) pool(block int) {
	g := side.Grid
	shift := g.Step * float64(block-1) / 2
	g.Left, g.Top, g.Step, g.Block = g.Left+shift, g.Top-shift, g.Step*float64(block), block
	g.Width, g.Height = (g.Width+block-1)/block, (g.Height+block-1)/block

	sums := func(values []float64, share func(cell int) float64) []float64 {
		if values == nil {
			return nil
		}
		blocks := make([]float64, g.Width*g.Height)
		for cell, value := range values {
			if side.weight[cell] > 0 {
				blocks[g.pooled(cell)] += value * share(cell)
			}
		}
		return blocks
	}
	whole := func(int) float64 { return 1 }
	weight := sums(side.weight, whole)
	side.potential = sums(side.potential, func(cell int) float64 { return side.weight[cell] / weight[g.pooled(cell)] })
	side.moved = sums(side.moved, whole)
	side.weight, side.Labels = weight, nil

	side.position = side.position[:len(weight)]
	for i := range side.position {
		side.position[i] = scenePoint{g.Left + float64(i%g.Width)*g.Step, g.Top - float64(i/g.Width)*g.Step}
	}
}
