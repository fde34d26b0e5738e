package soak

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// A day is a seeded run of messages through locks, idleness, Do Not Disturb and restarts.
type day struct {
	*rig
	random *rand.Rand
	saver  *testdesk.ScreenSaver
	idle   *testdesk.IdleMonitor
	// sent has the text of each accepted message.
	sent    []string
	ledgers []*ledger
	// lasted has a time.Duration for the id of each toast that was shown and has ended.
	lasted sync.Map
}

const (
	dayConfig = "[queue]\nhistory = 5000\nmax_wait_ms = 1000\n[notifications]\nmax_backlog_ms = 1000\n[idle]\nafter_ms = 60000"
	dayIdle   = time.Minute
	// glance is a message's duration, and so its time to read.
	glance = 100
)

func (d *day) begin() {
	d.start(dayConfig)
	d.ledgers = append(d.ledgers, d.ledger)
}

// send sends a message of any kind, and returns its toast's id unless it is a notification.
func (d *day) send() (id uint32) {
	text, app := fmt.Sprintf("Message %d.", len(d.sent)), fmt.Sprint("app", d.random.IntN(3))
	var err error
	if kind := d.random.IntN(4); kind == 0 {
		err = d.callNotifications("Notify", app, uint32(0), "", "", text, []string{}, options{}, int32(glance)).Err
	} else {
		id, err = d.enqueue(app, "", text, glance, []options{{}, {"delivery": "assured"}, {"priority": "high"}}[kind-1])
	}
	if refusal(err) != "QueueFull" {
		testdesk.Must(d.t, err)
		d.sent = append(d.sent, text)
	}
	return id
}

// crash kills the daemon once it has saved the last message, which a crash may otherwise lose.
func (d *day) crash() {
	d.send()
	testdesk.Eventually(d.t, "the last message to be saved", func() bool {
		saved, _ := os.ReadFile(filepath.Join(d.desk.Getenv("XDG_RUNTIME_DIR"), "toastd", "history.json")) // It is not there at first.
		return strings.Contains(string(saved), d.sent[len(d.sent)-1])
	})
	d.daemon.Signal(syscall.SIGKILL)
	d.daemon.Wait()
	testdesk.Eventually(d.t, "the bus name to be free", func() bool { return testdesk.NameOwner(d.conn, service) == "" })
}

func (d *day) step() {
	switch roll := d.random.IntN(100); {
	case roll < 55:
		d.send()
	case roll < 60:
		d.must("DismissToast", d.send())
	case roll < 65:
		d.show("level", "Level", options{"progress": roll})
	case roll < 71:
		d.saver.SetActive(d.random.IntN(3) == 0)
	case roll < 77:
		d.idle.SetIdleFor([]time.Duration{0, 0, dayIdle}[d.random.IntN(3)])
	case roll < 83:
		d.must("SetDoNotDisturb", []string{"off", "off", "off", "priority", "on"}[d.random.IntN(5)], uint32(0))
	case roll < 84:
		d.stop()
		d.begin()
	case roll < 85:
		d.crash()
		d.begin()
	default:
		time.Sleep(2 * glance * time.Millisecond) // The day goes by, and nothing is waited for.
	}
}

// timeToasts notes how long each toast lasts from its first showing.
func (d *day) timeToasts() {
	conn, signals := d.desk.Connect(), make(chan *dbus.Signal)
	testdesk.Must(d.t, conn.AddMatchSignal(dbus.WithMatchInterface(service)))
	conn.Signal(signals)
	go func() {
		shownAt := map[any]time.Time{}
		for signal := range signals {
			if id := signal.Body[0]; signal.Name == service+".ToastShown" {
				shownAt[id] = time.Now()
			} else if at, wasShown := shownAt[id]; wasShown {
				d.lasted.Store(id, time.Since(at))
			}
		}
	}()
}

// outcome says what became of a message, by the signals and not by the daemon's own account.
func (d *day) outcome(id uint32) string {
	lasted, _ := d.lasted.LoadOrStore(id, time.Duration(0))
	// Do Not Disturb or a stop may come just before a timer that is due. The half allows for late signals.
	hadItsTime := lasted.(time.Duration) > glance*time.Millisecond/2
	for _, l := range d.ledgers {
		switch s := l.read(id); {
		case s.reason == "dismissed":
			return "ended on purpose"
		case s.reason == "expired" && s.shown, hadItsTime && (s.reason == "suppressed" || s.reason == "shutdown"):
			return "read"
		}
	}
	return "lost"
}

func TestEveryMessageIsReadEndedOnPurposeOrMissed(t *testing.T) {
	onBothBackEnds(t, func(t *testing.T, r *rig) {
		d := &day{rig: r, random: rand.New(rand.NewPCG(17, 19))}
		d.saver, d.idle = r.desk.StartScreenSaver("org.freedesktop.ScreenSaver", false), r.desk.StartIdleMonitor()
		d.timeToasts()
		d.begin()
		for range sized(150, 2000) {
			d.step()
		}
		d.stop()
		d.begin()
		for _, l := range d.ledgers {
			l.catchUp()
		}

		var history []map[string]dbus.Variant
		testdesk.Must(t, r.call("GetHistory").Store(&history))
		outcomes := map[string]string{}
		for _, record := range history {
			outcome := "missed"
			if !record["missed"].Value().(bool) {
				outcome = d.outcome(record["id"].Value().(uint32))
			}
			outcomes[record["text"].Value().(string)] = outcome
		}
		counts := map[string]int{}
		for _, text := range d.sent {
			if outcomes[text] == "" || outcomes[text] == "lost" {
				t.Errorf("%q was neither read, ended on purpose nor missed", text)
			}
			counts[outcomes[text]]++
		}
		if got := r.status("missed"); got != counts["missed"] || counts["read"] == 0 || got == 0 {
			t.Errorf("the count of missed toasts is %d, and the outcomes are %v", got, counts)
		}
		t.Logf("%d messages over %d runs of the daemon: %v", len(d.sent), len(d.ledgers), counts)
	})
}
