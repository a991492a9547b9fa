package picture

import (
	"bytes"
	"image"
	"image/jpeg"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/upload/guard"

	"github.com/bep/imagemeta"
)

// A block of 64 pixels takes at least a bit.
var jpegCodec = codec{config: jpeg.DecodeConfig, decode: jpeg.Decode, densest: 8 * 64}

func decodeJPEG(data []byte) (*Picture, error) {
	decoded, err := readJPEG(data)
	if err != nil {
		return nil, err
	}
	p := fromImage(decoded)
	p.orientation = exifOrientation(data, imagemeta.JPEG)
	return p, nil
}

func readJPEG(data []byte) (image.Image, error) {
	// Each scan is a pass over the whole picture, however short it is. Encoders write about ten.
	// An attached video has the scan's marker by chance, once in 65,536 bytes.
	const mostScans = 100
	if scans := bytes.Count(data, []byte{0xff, 0xda}); scans > mostScans+len(data)/32768 {
		return nil, guard.TooLarge("this JPEG has %s, and the limit is %d. Save it again.", prose.Counted(scans, "progressive scan"), mostScans)
	}
	return jpegCodec.read(data)
}
