package picture

import "earthmover/server/internal/advice"

// tones is a histogram of some of a picture's pixels.
type tones struct {
	luma [256]float64 // of the pixels that are not transparent
	// all counts every pixel, transparent those that can hardly be seen, and veiled those that are not opaque.
	all, transparent, veiled float64
}

func (t *tones) add(c pixel) {
	t.all++
	if c.a < 1 {
		t.veiled++
	}
	if c.a < 0.1 {
		t.transparent++
	} else {
		t.luma[int(c.luma()*255+0.5)]++
	}
}

// between counts the visible pixels with a luma from low to high.
func (t *tones) between(low, high int) (count float64) {
	for level := max(low, 0); level <= min(high, 255); level++ {
		count += t.luma[level]
	}
	return count
}

// quantile returns the luma below which lies that share of the visible pixels from low up.
func (t *tones) quantile(low int, share float64) int {
	wanted := share * t.between(low, 255)
	for level := max(low, 0); level < 255; level++ {
		if wanted -= t.luma[level]; wanted < 0 {
			return level
		}
	}
	return 255
}

// survey samples the whole picture, its outermost pixels, and a margin wide enough to look past a frame.
func (p *Picture) survey() (whole, edge, margin *tones) {
	const samples = 128
	whole, edge, margin = new(tones), new(tones), new(tones)
	pixels := make([]pixel, p.width)
	rows, columns := min(p.height, samples), min(p.width, samples)
	for i := range rows {
		p.row(i*(p.height-1)/max(1, rows-1), pixels)
		for j := range columns {
			c := pixels[j*(p.width-1)/max(1, columns-1)]
			whole.add(c)
			inY, inX := min(i, rows-1-i), min(j, columns-1-j)
			if inY == 0 || inX == 0 {
				edge.add(c)
			}
			if inY <= rows/20 || inX <= columns/20 {
				margin.add(c)
			}
		}
	}
	return whole, edge, margin
}

// guess tells a shape on a transparent background and a drawing on paper from any other picture.
func (p *Picture) guess() rule {
	whole, edge, margin := p.survey()
	clearShare := whole.transparent / whole.all
	onlyAlphaVaries := whole.veiled > 0 && whole.quantile(0, 0) == whole.quantile(0, 0.9999)
	if clearShare >= 0.25 || clearShare >= 0.05 && edge.transparent >= edge.all/4 || onlyAlphaVaries {
		return rule{mode: Alpha, reason: advice.Say("Opaque pixels are the mass: the background is transparent.")}
	}
	for _, border := range []*tones{edge, margin} {
		if paper, ok := findPaper(border, whole); ok {
			return inkRule(paper, border, margin)
		}
	}
	return rule{mode: Bright, reason: advice.Say("Bright pixels are the mass: the background is neither white nor transparent.")}
}

// paperRange is how far, in 255ths, uneven light and grain take paper from its usual luma.
const paperRange = 36

// findPaper returns the luma of the border, if that is light and even.
func findPaper(border, whole *tones) (paper int, ok bool) {
	const white, dimmest = 215, 140
	paper = border.quantile(0, 0.5)
	even := border.between(paper-paperRange, paper+paperRange) / border.all
	if paper >= white {
		return paper, even > 0.55
	}
	// Paper in dim light is gray, but it still fills most of the picture, and what stands out from it is darker.
	darker, lighter := whole.between(0, paper-paperRange-1), whole.between(paper+paperRange+1, 255)
	return paper, paper >= dimmest && even > 0.8 && darker > 2*lighter && darker+lighter < whole.all/2
}

// inkRule makes all of the paper weightless, its grain and shadows included.
func inkRule(paper int, border, margin *tones) rule {
	// A tenth of the paper is darker than its median by 1.3 standard deviations, so this allows for 5.
	grain := func(t *tones) int { return 4 * max(0, paper-t.quantile(paper-paperRange, 0.1)) }
	// On a white border, grain is many pixels just short of white. A few are the soft edge of a shape.
	if paper == 255 && border.between(243, 254) < max(border.all/10, 16) {
		return rule{mode: Dark, paper: 1, ink: 1, reason: advice.Say("Dark pixels are the mass: the border is white.")}
	}
	ink := paper - min(max(grain(border), grain(margin))+6, paper/3)
	return rule{mode: Dark, paper: unit[paper], ink: unit[ink], reason: advice.Say(
		"Dark pixels are the mass: the border is off-white paper, so whatever is lighter than %.0f%% weighs nothing. Set %s to count it too.",
		100*unit[ink], advice.Set("mass", Dark))}
}
