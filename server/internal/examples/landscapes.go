package examples

import (
	"image"
	"image/color"
	"math"
	"sync"
)

const landscapeWidth, landscapeHeight = 900, 600

var landscapes = sync.OnceValue(func() Files {
	noon := landscape{
		zenith: rgb{46, 112, 204}, horizon: rgb{206, 230, 244}, sun: rgb{255, 254, 240}, cloud: rgb{250, 251, 253},
		far: rgb{118, 150, 188}, middle: rgb{84, 142, 84}, near: rgb{20, 62, 34},
		sunX: 0.24, sunY: 0.17, terrain: 1,
	}
	dusk := landscape{
		zenith: rgb{74, 44, 128}, horizon: rgb{255, 164, 88}, sun: rgb{255, 238, 170}, cloud: rgb{246, 126, 122},
		far: rgb{206, 88, 108}, middle: rgb{104, 42, 96}, near: rgb{24, 14, 46},
		sunX: 0.66, sunY: 0.36, terrain: 7,
	}
	return sides(pictureFile("noon", noon.paint()), pictureFile("dusk", dusk.paint()))
})

// A landscape is ridges under a sky, mirrored in a lake. Places run from 0 to 1, from the top left.
type landscape struct {
	zenith, horizon, sun, cloud, far, middle, near rgb
	sunX, sunY                                     float64
	// terrain picks the shapes of the ridges and the clouds.
	terrain float64
}

const (
	ridges = 5
	shore  = 0.74
)

func (l landscape) paint() image.Image {
	picture := image.NewNRGBA(image.Rect(0, 0, landscapeWidth, landscapeHeight))
	for column := range landscapeWidth {
		x := float64(column) / landscapeWidth
		crests := l.crests(x)
		for row := range landscapeHeight {
			y := float64(row) / landscapeHeight
			shade := l.above(x, min(y, shore), crests)
			if depth := y - shore; depth > 0 {
				ripple := 0.25 * depth * (noise(9*x, 170*y) - 0.5)
				shade = l.above(x, shore-1.9*depth+ripple, crests).mix(l.zenith, 0.16).mix(l.near, 0.12+0.7*depth)
			}
			picture.SetNRGBA(column, row, color.NRGBA{uint8(shade[0]), uint8(shade[1]), uint8(shade[2]), 255})
		}
	}
	return picture
}

// crests returns the height of each ridge at one place, the farthest first.
func (l landscape) crests(x float64) (crests [ridges]float64) {
	for i := range crests {
		nearness := spaced(i, ridges)
		crests[i] = 0.42 + 0.28*nearness + (0.36-0.25*nearness)*(roughNoise(3.5*x, 11*l.terrain+5*float64(i), 6)-0.5)
	}
	return crests
}

// above returns the color of a place above the lake.
func (l landscape) above(x, y float64, crests [ridges]float64) rgb {
	fromSun := math.Hypot(1.5*(x-l.sunX), y-l.sunY)
	shade := l.zenith.mix(l.horizon, y/0.5).mix(l.sun, 0.6*math.Exp(-7*fromSun))
	if y < crests[0]+0.01 {
		shade = shade.mix(l.cloud, 3.2*(roughNoise(4*x+l.terrain, 16*y+40, 4)-0.54)).mix(l.sun, (0.048-fromSun)*200)
	}
	for i, crest := range crests {
		if below := y - crest; below > 0 {
			nearness := spaced(i, ridges)
			ground := l.far.mix(l.middle, 2*nearness).mix(l.near, 2*nearness-1)
			hazy := ground.mix(l.horizon, (1-0.8*nearness)*2*(y-0.33-0.3*nearness))
			shade = shade.mix(hazy, below*landscapeHeight) // the first row of a ridge is blended
		}
	}
	return shade
}

type rgb [3]float64

// mix goes a share of the way to another color. The share is clamped to 0 and 1.
func (c rgb) mix(other rgb, share float64) rgb {
	share = min(max(share, 0), 1)
	for i := range c {
		c[i] += share * (other[i] - c[i])
	}
	return c
}

// roughNoise adds octaves of noise, each twice as fine and half as strong.
func roughNoise(x, y float64, octaves int) float64 {
	sum, total, strength := 0.0, 0.0, 1.0
	for range octaves {
		sum, total = sum+strength*noise(x, y), total+strength
		x, y, strength = 2*x+3, 2*y+3, strength/2
	}
	return sum / total
}

// noise eases between random values from 0 to 1 at the whole-numbered points of the plane.
func noise(x, y float64) float64 {
	corner := func(i, j float64) float64 {
		hash := uint32(int32(i))*0x9e3779b1 + uint32(int32(j))*0x85ebca6b
		hash = (hash ^ hash>>15) * 0x2c1b3c6d
		return float64(hash^hash>>13) / math.MaxUint32
	}
	ease := func(from, to, t float64) float64 { return from + (to-from)*t*t*(3-2*t) }
	i, j := math.Floor(x), math.Floor(y)
	return ease(ease(corner(i, j), corner(i+1, j), x-i), ease(corner(i, j+1), corner(i+1, j+1), x-i), y-j)
}
