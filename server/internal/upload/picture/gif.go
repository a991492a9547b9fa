package picture

import (
	"bytes"
	"encoding/binary"
	"image/gif"

	"github.com/bep/imagemeta"

	"earthmover/server/internal/upload/guard"
)

// A code of 12 bits stands for at most 4,096 pixels.
var gifCodec = codec{config: gif.DecodeConfig, decode: gif.Decode, densest: 2731}

func decodeGIF(data []byte) (*Picture, error) {
	frame, err := gifCodec.read(data)
	if err != nil {
		return nil, err
	}
	p := fromImage(frame)
	p.noteFrames(countFrames(data, imagemeta.GIF), "frame")
	return p, p.placeOn(int(binary.LittleEndian.Uint16(data[6:])), int(binary.LittleEndian.Uint16(data[8:])), frame.Bounds().Min)
}

// countFrames decodes none of them. Damage after the first frame is no reason to refuse a picture.
func countFrames(data []byte, format imagemeta.ImageFormat) int {
	result, _ := guard.Shield(func() (imagemeta.DecodeResult, error) {
		return imagemeta.Decode(imagemeta.Options{R: bytes.NewReader(data), ImageFormat: format, Sources: imagemeta.CONFIG})
	})
	return result.ImageConfig.FrameCount
}
