package buswire

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/godbus/dbus/v5"
	"pgregory.net/rapid"

	"github.com/toastd/toastd/internal/value"
)

var (
	keyTypes = []reflect.Type{
		reflect.TypeFor[string](), reflect.TypeFor[byte](), reflect.TypeFor[int16](), reflect.TypeFor[uint16](),
		reflect.TypeFor[int32](), reflect.TypeFor[uint32](), reflect.TypeFor[int64](),
	}
	leafTypes = append([]reflect.Type{
		reflect.TypeFor[uint64](), reflect.TypeFor[bool](), reflect.TypeFor[float64](), reflect.TypeFor[[]byte](),
		reflect.TypeFor[dbus.ObjectPath](), reflect.TypeFor[dbus.Signature](), reflect.TypeFor[dbus.Variant](),
	}, keyTypes...)
)

func drawType(t *rapid.T, depth int) reflect.Type {
	switch shape := rapid.IntRange(0, 4).Draw(t, "shape"); {
	case depth == 0 || shape < 2:
		return rapid.SampledFrom(leafTypes).Draw(t, "leaf")
	case shape == 2:
		return reflect.SliceOf(drawType(t, depth-1))
	case shape == 3:
		return reflect.MapOf(rapid.SampledFrom(keyTypes).Draw(t, "key"), drawType(t, depth-1))
	}
	fields := make([]reflect.StructField, rapid.IntRange(1, 3).Draw(t, "fields"))
	for i := range fields {
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: drawType(t, depth-1)}
	}
	return reflect.StructOf(fields)
}

func drawValue(t *rapid.T, of reflect.Type) reflect.Value {
	v := reflect.New(of).Elem()
	count := rapid.IntRange(0, 3).Draw(t, "count")
	switch v.Interface().(type) {
	case dbus.Variant:
		return reflect.ValueOf(dbus.MakeVariant(drawValue(t, drawType(t, 1)).Interface()))
	case dbus.Signature:
		return reflect.ValueOf(dbus.ParseSignatureMust(strings.Repeat("s", count)))
	case dbus.ObjectPath:
		return reflect.ValueOf(dbus.ObjectPath("/" + strings.Repeat("a", count)))
	case string:
		return reflect.ValueOf(rapid.StringOfN(rapid.RuneFrom([]rune("a é文🎉")), 0, 9, -1).Draw(t, "text"))
	case float64:
		return reflect.ValueOf(rapid.Float64().Draw(t, "fraction"))
	case bool:
		return reflect.ValueOf(count%2 == 1)
	}
	switch of.Kind() {
	case reflect.Slice:
		for range count {
			v = reflect.Append(v, drawValue(t, of.Elem()))
		}
	case reflect.Map:
		v = reflect.MakeMap(of)
		for range count {
			v.SetMapIndex(drawValue(t, of.Key()), drawValue(t, of.Elem()))
		}
	case reflect.Struct:
		for i := range of.NumField() {
			v.Field(i).Set(drawValue(t, of.Field(i).Type))
		}
	default:
		v = reflect.ValueOf(rapid.Int64().Draw(t, "whole")).Convert(of)
	}
	return v
}

// scalarOf is what Value must make of something that godbus encodes, if it is not a container.
func scalarOf(v reflect.Value) (want value.Value, isScalar bool) {
	switch x := v.Interface().(type) {
	case dbus.Signature:
		return value.Of(x.String()), true
	case []byte:
		return value.Value{Kind: value.Bytes, Bytes: append([]byte{}, x...)}, true
	case bool:
		return value.Value{Kind: value.Bool, Bool: x}, true
	case float64:
		return value.Value{Kind: value.Float, Float: x}, true
	}
	switch {
	case v.Kind() == reflect.String:
		return value.Of(v.String()), true
	case v.CanInt():
		return value.Value{Kind: value.Int, Int: v.Int()}, true
	case v.CanUint():
		return value.Value{Kind: value.Int, Int: int64(min(v.Uint(), math.MaxInt64))}, true
	}
	return value.Value{Text: "a value of type " + dbus.SignatureOf(v.Interface()).String()}, false
}

// compare checks all that can be read of an item against what was encoded.
func compare(t fataler, got Item, sent reflect.Value) {
	if variant, ok := sent.Interface().(dbus.Variant); ok {
		compare(t, got, reflect.ValueOf(variant.Value()))
		return
	}
	want, isScalar := scalarOf(sent)
	if !reflect.DeepEqual(got.Value(), want) {
		t.Fatalf("read %#v as %#v", sent, got.Value())
	}
	var wantFields, wantEntries, entries int
	if !isScalar && sent.Kind() == reflect.Struct {
		wantFields = sent.NumField()
	} else if sent.Kind() == reflect.Map {
		wantEntries = sent.Len()
	}
	for key, entry := range got.Entries() {
		sentKey := reflect.ValueOf(key.Text)
		if key.Kind == value.Int {
			sentKey = reflect.ValueOf(key.Int).Convert(sent.Type().Key())
		}
		compare(t, entry, sent.MapIndex(sentKey))
		entries++
	}
	if len(got.Fields()) != wantFields || entries != wantEntries {
		t.Fatalf("read %d fields and %d entries in %#v", len(got.Fields()), entries, sent)
	}
	for i, field := range got.Fields() {
		compare(t, field, sent.Field(i))
	}
}

func readsWhatGodbusWrote(t *rapid.T) {
	args := make([]any, rapid.IntRange(1, 4).Draw(t, "arguments"))
	for i := range args {
		args[i] = drawValue(t, drawType(t, 3)).Interface()
	}
	// It reads right only if everything before it was measured right.
	args = append(args, "the end")
	got := mustRead(t, encodeCall(t, rapid.SampledFrom(byteOrders).Draw(t, "order"), args...)).Args()
	if len(got) != len(args) {
		t.Fatalf("read %d arguments of %d", len(got), len(args))
	}
	for i, arg := range args {
		if want := dbus.SignatureOf(arg).String(); got[i].Signature != want {
			t.Fatalf("argument %d has type %s, want %s", i, got[i].Signature, want)
		}
		compare(t, got[i], reflect.ValueOf(arg))
	}
}

func TestReadsWhatGodbusWrote(t *testing.T) { rapid.Check(t, readsWhatGodbusWrote) }

func FuzzReadsWhatGodbusWrote(f *testing.F) {
	f.Add(bytes.Repeat([]byte("a seed of some length"), 100))
	f.Fuzz(rapid.MakeFuzz(readsWhatGodbusWrote))
}

// explore reads an item in every way, and returns how many items that met.
func explore(it Item) (items int) {
	it.Text()
	it.Value()
	for _, field := range it.Fields() {
		items += explore(field)
	}
	for _, entry := range it.Entries() {
		items += explore(entry)
	}
	return items + 1
}

// FuzzAnyBytes is for a bus that checks less than it should.
func FuzzAnyBytes(f *testing.F) {
	type image struct {
		Width int32
		Alpha bool
		Data  []byte
	}
	for _, order := range byteOrders {
		f.Add(encodeCall(f, order, "app", uint32(1), []string{"action"}, map[string]any{"image-data": image{1, true, []byte{1, 2}}, "value": 0.5}))
		f.Add(encodeCall(f, order, dbus.MakeVariant(dbus.MakeVariant(map[int16]map[string]int64{1: {"a": 2}}))))
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		if len(frame) >= fixedHeader {
			if _, _, size := frameSizes(frame); size > len(frame) {
				return // It would only allocate, and find the input short.
			}
		}
		message, err := read(frame)
		if err != nil {
			return
		}
		items := 0
		for _, arg := range message.Args() {
			items += explore(arg)
		}
		// A signature names up to 255 types, and takes as many bytes.
		if items > 256*len(frame) {
			t.Fatalf("%d bytes held %d items", len(frame), items)
		}
	})
}

func TestEndlessVariantsReadAsZero(t *testing.T) {
	it := Item{Signature: "v", data: bytes.Repeat([]byte("\x01v\x00"), 100_000), order: binary.LittleEndian}
	checkEqual(t, it.Value(), value.Value{Kind: value.Int})
}

func TestSmallImageDoesNotKeepItsMessage(t *testing.T) {
	message := mustRead(t, encodeCall(t, binary.LittleEndian, []byte{1, 2, 3}, strings.Repeat("x", 1<<20)))
	if image := message.Args()[0].Value().Bytes; !bytes.Equal(image, []byte{1, 2, 3}) || cap(image) > 4096 {
		t.Errorf("got %v, with %d bytes behind it", image, cap(image))
	}
}

func TestElementsOfAnArray(t *testing.T) {
	args := mustRead(t, encodeCall(t, binary.BigEndian, dbus.MakeVariant([]string{"a", "", "ccc"}), map[string]string{"k": "v"}, "text")).Args()
	var texts []string
	for _, arg := range args {
		for element := range arg.Elements() {
			texts = append(texts, element.Text())
		}
	}
	checkEqual(t, texts, []string{"a", "", "ccc"})
}
