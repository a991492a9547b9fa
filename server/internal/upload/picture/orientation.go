package picture

import (
	"bytes"
	"image"

	"github.com/bep/imagemeta"

	"earthmover/server/internal/upload/guard"
)

// orientation is the EXIF tag of that name: 2 to 8 mirror or turn the stored picture.
type orientation int

func (o orientation) turns() bool { return o >= 2 && o <= 8 }

func (o orientation) size(width, height int) (int, int) {
	if o >= 5 && o <= 8 {
		return height, width
	}
	return width, height
}

// steps says where a stored picture's pixel (x, y) lies in the upright one: at origin + x*across + y*down.
func (o orientation) steps(width, height int) (origin, across, down int) {
	last := width*height - 1
	switch o {
	case 2:
		return width - 1, -1, width
	case 3:
		return last, -1, -width
	case 4:
		return last - (width - 1), 1, -width
	case 5:
		return 0, height, 1
	case 6:
		return height - 1, height, -1
	case 7:
		return last, -height, -1
	case 8:
		return last - (height - 1), -height, 1
	}
	return 0, 1, width
}

// exifOrientation returns 0 if the tag is missing. Damaged metadata is no reason to refuse a picture.
func exifOrientation(data []byte, format imagemeta.ImageFormat) (found orientation) {
	_, _ = guard.Shield(func() (imagemeta.DecodeResult, error) {
		return imagemeta.Decode(imagemeta.Options{
			R: bytes.NewReader(data), ImageFormat: format, Sources: imagemeta.EXIF,
			ShouldHandleTag: func(tag imagemeta.TagInfo) bool { return tag.Tag == "Orientation" && tag.Namespace == "IFD0" },
			HandleTag: func(tag imagemeta.TagInfo) error {
				switch value := tag.Value.(type) {
				case uint16:
					found = orientation(value)
				case uint32:
					found = orientation(value)
				}
				return imagemeta.ErrStopWalking
			},
		})
	})
	return found
}

// Upright returns the picture at full size, the right way up, with 8 bits for each channel.
func (p *Picture) Upright() *image.NRGBA {
	width, height := p.Size()
	upright := image.NewNRGBA(image.Rect(0, 0, width, height))
	origin, across, down := p.orientation.steps(p.width, p.height)
	pixels := make([]pixel, p.width)
	for y := range p.height {
		p.row(y, pixels)
		for x, c := range pixels {
			out := upright.Pix[4*(origin+x*across+y*down):][:4]
			out[0], out[1], out[2], out[3] = uint8(c.r*255+0.5), uint8(c.g*255+0.5), uint8(c.b*255+0.5), uint8(c.a*255+0.5)
		}
	}
	return upright
}
