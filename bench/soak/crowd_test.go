package soak

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

const (
	crowdSize = 200
	// meanLifetime is how many operations a client gets through before it dies.
	meanLifetime = 25
	everyScript  = "文件已保存 تم حفظ الملف फ़ाइल 🎉"
)

// runCrowd has all the clients make their share of some operations at once. They
// are all dead when it returns.
func (r *rig) runCrowd(seed uint64, operations int) {
	r.t.Helper()
	picture := testdesk.EncodePNG(testdesk.Solid(image.Pt(24, 24), color.RGBA{0x20, 0x80, 0xf0, 0xff}))
	pictureFile := r.desk.WriteFile("picture.png", string(picture))
	faults := make([]error, crowdSize)
	var running sync.WaitGroup
	for i := range crowdSize {
		m := &member{Rand: rand.New(rand.NewPCG(seed, uint64(i))), ledger: r.ledger, picture: picture, pictureFile: pictureFile}
		running.Go(func() { faults[i] = m.run(r.desk.Getenv("DBUS_SESSION_BUS_ADDRESS"), operations/crowdSize) })
	}
	running.Wait()
	testdesk.Must(r.t, errors.Join(faults...))
}

// A member is one place in the crowd, held by one connection after another.
type member struct {
	*rand.Rand
	client
	ledger      *ledger
	picture     []byte
	pictureFile string
	lastToast   uint32
	lastNotice  uint32
}

func (m *member) run(address string, operations int) (err error) {
	for operations > 0 && err == nil {
		m.conn, err = dbus.Connect(address)
		if err != nil {
			return err
		}
		life := min(operations, 1+m.IntN(2*meanLifetime))
		operations -= life
		for ; life > 1 && err == nil; life-- {
			err = m.operate()
		}
		// It dies with an owned toast on its way, which the news of its death may overtake.
		with := m.options()
		with["owned"] = true
		err = errors.Join(err, m.post("EnqueueToastWithOptions", m.app(), m.token(), m.text(), int32(forever), with), m.conn.Close())
	}
	return err
}

func (m *member) operate() (err error) {
	switch n := m.IntN(1000); {
	case n < 480:
		duration := pick(m, int32(0), 1, 100, 100, 100, forever)
		var id uint32
		id, err = m.enqueue(m.app(), m.token(), m.text(), duration, m.options())
		if err == nil {
			m.lastToast = id
			m.ledger.expectToast(id)
		}
	case n < 560:
		err = m.post("EnqueueToast", m.app(), m.token(), m.text(), int32(100))
	case n < 660:
		level := int32(m.IntN(101))
		hints := pick(m, options{}, options{"value": level, "synchronous": "volume"}, options{"value": level}, options{"urgency": byte(2)})
		actions := pick(m, []string{}, []string{"default", "Open"})
		err = m.callNotifications("Notify", m.app(), uint32(0), "", "Notice", "<b>"+m.text(), actions, hints, int32(100)).Store(&m.lastNotice)
		if err == nil {
			m.ledger.expectNotice(m.lastNotice)
		}
	case n < 670:
		err = m.call("InvokeAction", pick(m, 0, m.lastNotice), "").Err
	case n < 675:
		err = m.call("ReplayToast", uint32(0)).Err
	case n < 690:
		err = m.callNotifications("CloseNotification", m.lastNotice).Err
	case n < 830:
		err = m.call("CancelToast", m.app(), m.token()).Err
	case n < 860:
		err = m.call("CancelAllToasts", m.app()).Err
	case n < 900:
		err = m.call("DismissToast", m.lastToast).Err
	case n < 930:
		err = m.call("DismissVisibleToasts").Err
	case n < 970:
		_, err = m.enqueue(m.app(), m.token(), m.text(), 0, pick(m, options{"gravity": "up"}, options{"view": []byte("GIF89a")}, options{"colour": 1}))
		if refusal(err) != "InvalidArgs" {
			return fmt.Errorf("a bad option was answered with: %w", err)
		}
		return nil
	case n < 995:
		err = m.call("GetStatus").Err
	case n < 999:
		err = m.call("SetAppEnabled", "app0", m.IntN(2) == 0).Err
	default:
		err = m.call(pick(m, "ListToasts", "GetHistory", "Reload")).Err
	}
	if slices.Contains([]string{"QueueFull", "Blocked", "NotFound"}, refusal(err)) {
		return nil
	}
	return err
}

func pick[T any](m *member, choices ...T) T { return choices[m.IntN(len(choices))] }

func (m *member) app() string { return fmt.Sprint("app", m.IntN(30)) }

func (m *member) token() string { return pick(m, "", "", "a", "b", "c", fmt.Sprint(m.IntN(40))) }

func (m *member) text() string {
	return pick(m, "Repeated", fmt.Sprint("Job ", m.Uint32(), " finished"), fmt.Sprint("Step ", m.IntN(100)),
		everyScript, strings.Repeat("A long story. ", 1+m.IntN(40)))
}

func (m *member) options() options {
	with := options{"owned": m.IntN(2) == 0}
	for range m.IntN(4) {
		key := pick(m, "title", "progress", "lane", "style", "gravity", "priority", "output", "keep-screen-on", "icon", "view")
		with[key] = m.value(key)
	}
	return with
}

func (m *member) value(key string) any {
	switch key {
	case "progress":
		return int32(m.IntN(101))
	case "lane":
		return pick(m, "message", "status")
	case "style":
		return pick(m, "info", "success", "warning", "error")
	case "gravity":
		return pick(m, "top", "center", "top|right", "bottom|fill-horizontal")
	case "priority":
		return pick(m, "low", "normal", "high")
	case "output":
		return pick(m, "all", "primary", "unplugged")
	case "keep-screen-on":
		return true
	case "icon":
		return pick[any](m, m.picture, m.pictureFile, "dialog-information", "no-such-icon")
	case "view":
		return pick[any](m, m.picture, m.pictureFile, m.picture[:len(m.picture)-30])
	}
	return m.text()
}
