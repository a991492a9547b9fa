package pages

import (
	"image"
	"strings"
	"testing"
)

func TestSandcastleMovesEveryGrainOnce(t *testing.T) {
	grains, err := sandcastle()
	if err != nil {
		t.Fatal(err)
	}
	pile, _ := sandShapes()
	for _, path := range []string{grains.Pile, grains.Castle} {
		distinct := map[string]bool{}
		for dot := range strings.SplitSeq(path[1:], "M") {
			distinct[dot] = true
		}
		if dots := strings.Count(path, "M"); dots != len(pile) || len(distinct) != len(pile) {
			t.Errorf("%d dots, %d of them distinct, want %d", dots, len(distinct), len(pile))
		}
	}
}

func TestAShrunkPictureKeepsAPixel(t *testing.T) {
	if size := shrunk(image.NewGray(image.Rect(0, 0, 900, 2)), 300).Bounds().Size(); size != image.Pt(300, 1) {
		t.Errorf("a long picture shrinks to %v", size)
	}
}
