package lessons

import (
	"image"
	"math"
	"math/rand/v2"
)

func (s Side) isPicture() bool { return s.Shape == "picture" }

// Picture draws a side that is a picture, or returns nil. It shows the same islands at every size,
// and no pixel is black, so each has mass.
func (s Side) Picture() *image.Gray {
	if !s.isPicture() {
		return nil
	}
	const islands, terraces, sea = 26, 8, 16.0
	random, height := rand.New(rand.NewPCG(s.Seed, 0)), make([]float64, s.Size*s.Size)
	for range islands {
		across := profile(s.Size, random)
		for y, down := range profile(s.Size, random) {
			for x := range across {
				height[y*s.Size+x] += down * across[x]
			}
		}
	}
	picture := image.NewGray(image.Rect(0, 0, s.Size, s.Size))
	for i, h := range height {
		picture.Pix[i] = uint8(sea + (255-sea)*math.Round(terraces*math.Tanh(0.8*h))/terraces)
	}
	return picture
}

func profile(size int, random *rand.Rand) []float64 {
	center, width, values := 0.15+0.7*random.Float64(), 0.03+0.05*random.Float64(), make([]float64, size)
	for i := range values {
		values[i] = bell(along(i, size), center, width)
	}
	return values
}
