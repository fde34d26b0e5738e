package soak

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"sync"
	"testing"

	"github.com/toastd/toastd/bench/internal/proc"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// The bounds on resident memory that docs/pictures.md states, less the queue's
// 128 MiB: the files here are small.
const (
	rowByRowPeak   = 160 * proc.MiB
	wholeImagePeak = 400 * proc.MiB
)

// solidWebP is a lossless WebP whose prefix codes have one symbol each, so that
// its pixels take no bits at all.
func solidWebP(size image.Point, fill color.RGBA) []byte {
	const onlySymbolIs = 0b101 // A simple code of one symbol, which the next 8 bits give.
	stream := binary.LittleEndian.AppendUint32([]byte{0x2f}, uint32(size.X-1)|uint32(size.Y-1)<<14)
	var codes uint64
	for i, symbol := range []uint8{fill.G, fill.R, fill.B, 0xff, 0} { // Green, red, blue, alpha and distance.
		codes |= (onlySymbolIs | uint64(symbol)<<3) << (3 + 11*i)
	}
	stream = append(binary.LittleEndian.AppendUint64(stream, codes), 0)
	file := binary.LittleEndian.AppendUint32([]byte("RIFF"), uint32(12+len(stream)))
	file = binary.LittleEndian.AppendUint32(append(file, "WEBPVP8L"...), uint32(len(stream)))
	return append(file, stream...)
}

// showAtOnce sends each file as a view and as icons, all together, and waits
// for every toast to be drawn.
func (r *rig) showAtOnce(files ...[]byte) {
	var ids []uint32
	var checks sync.WaitGroup
	for i, data := range files {
		for j, key := range []string{"view", "icon", "icon"} {
			// A different ending keeps the copies from sharing one decoding.
			token := fmt.Sprint(i, "-", j)
			path := r.desk.WriteFile(token, string(data)+token)
			ids = append(ids, r.show(token, "Picture", options{key: path, "view-scale": 16}))
			checks.Go(func() {
				var warning string
				if err := r.call("CheckIcon", path).Store(&warning); err != nil || warning != "" {
					r.t.Errorf("checking file %d: %q, %v", i, warning, err)
				}
			})
		}
	}
	checks.Wait()
	for _, id := range ids {
		r.ledger.awaitShown(id)
		r.must("DismissToast", id)
	}
}

func TestLargePicturesHaveABoundOnMemory(t *testing.T) {
	testdesk.NeedsSystem(t)
	shrink := sized(4, 1)
	photoSize, screensSize := image.Pt(8192, 6144).Div(shrink), image.Pt(3*3840, 2160).Div(shrink)
	var photo bytes.Buffer
	testdesk.Must(t, jpeg.Encode(&photo, image.NewYCbCr(image.Rectangle{Max: photoSize}, image.YCbCrSubsampleRatio420), nil))
	screenshot := testdesk.EncodePNG(testdesk.Solid(screensSize, probeBackground))

	onBothBackEnds(t, func(t *testing.T, r *rig) {
		r.start("[queue]\nmax_visible = 6")
		checkPeak := func(formats string, bound proc.Bytes) {
			peak := r.meter.Peak()
			t.Logf("with %s, resident memory peaked at %v", formats, peak)
			if *full && peak > bound {
				t.Errorf("with %s, resident memory passed its bound of %v", formats, bound)
			}
		}
		r.showAtOnce(photo.Bytes(), screenshot)
		checkPeak("JPEG and PNG", rowByRowPeak)
		r.showAtOnce(solidWebP(photoSize, probeBackground))
		checkPeak("WebP", wholeImagePeak)
		r.checkStillDraws()
		if *full {
			testdesk.Eventually(t, "the memory to go back", func() bool { return r.meter.Anonymous() < 32*proc.MiB })
		}
	})
}
