package buswire

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestReadsHeader(t *testing.T) {
	for _, order := range byteOrders {
		frame := encodeCall(t, order, "text", int32(1))
		got := *mustRead(t, frame)
		got.body = Item{}
		checkEqual(t, got, Message{
			Type: MethodCall, Sender: ":1.7", Destination: "a.Destination", Path: "/a/path",
			Interface: "an.Interface", Member: "Member", Signature: "si", Size: len(frame),
		})
	}
}

func TestCutMessageIsAnError(t *testing.T) {
	frame := encodeCall(t, binary.LittleEndian, "text")
	for length := range frame {
		if _, err := read(frame[:length]); err == nil {
			t.Errorf("%d bytes of %d were read as a message", length, len(frame))
		}
	}
}

func TestImpossibleSizeIsRefused(t *testing.T) {
	frame := encodeCall(t, binary.LittleEndian, "text")
	binary.LittleEndian.PutUint32(frame[4:], 1<<32-1)
	if _, err := read(frame); !errors.Is(err, errMalformed) {
		t.Errorf("got %v", err)
	}
}

func TestHugeMessageKeepsItsStartAndItsPlace(t *testing.T) {
	huge := encodeCall(t, binary.LittleEndian, "first", strings.Repeat("x", MaxSize), "last")
	in := reader{Reader: bufio.NewReader(bytes.NewReader(slices.Concat(huge, encodeCall(t, binary.BigEndian, "next"))))}
	var texts []string
	for _, wantSize := range []int{len(huge), 0} {
		message, frame, err := in.readMessage()
		if err != nil || len(frame) > truncatedSize || wantSize != 0 && message.Size != wantSize {
			t.Fatalf("kept %d bytes, with error %v", len(frame), err)
		}
		for _, arg := range message.Args() {
			texts = append(texts, arg.Text())
		}
	}
	checkEqual(t, texts, []string{"first", "", "", "next"})
}
