package picture

import (
	"image/png"

	"github.com/bep/imagemeta"
)

// Deflate packs at most 1,032 bytes into one, and a byte holds at most 8 pixels.
var pngCodec = codec{config: png.DecodeConfig, decode: png.Decode, densest: 8 * 1032}

func decodePNG(data []byte) (*Picture, error) {
	decoded, err := pngCodec.read(data)
	if err != nil {
		return nil, err
	}
	p := fromImage(decoded)
	p.orientation = exifOrientation(data, imagemeta.PNG)
	p.noteFrames(countFrames(data, imagemeta.PNG), "frame")
	return p, nil
}
