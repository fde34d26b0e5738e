package late

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sys/unix"
)

// timed runs work that takes some time, and says how long its caller waited.
func timed(key string, takes time.Duration) (waited time.Duration, err error) {
	start := time.Now()
	_, err = Do(key, func() (bool, error) {
		time.Sleep(takes)
		return true, nil
	})
	return time.Since(start), err
}

func TestWorkIsWaitedForOnlySoLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		answers := make(chan struct{}, 9)
		OnAnswer(func() { answers <- struct{}{} })
		defer OnAnswer(func() {})
		expect := func(what, key string, takes, want time.Duration, wantErr error) {
			t.Helper()
			if waited, err := timed(key, takes); waited != want || !errors.Is(err, wantErr) {
				t.Errorf("%s: waited %v for %v, want %v and %v", what, waited, err, want, wantErr)
			}
		}
		const slow = 3 * time.Second
		expect("a quick file", "local", time.Millisecond, time.Millisecond, nil)
		expect("a slow file", "first", slow, Timeout, ErrLate)
		expect("the same again", "first", slow, 0, ErrLate)
		expect("its neighbour", "second", slow, shortTimeout, ErrLate)
		expect("a quick file meanwhile", "local", time.Millisecond, time.Millisecond, nil)
		<-answers
		expect("the slow file once it has answered", "first", slow, slow, nil)
		expect("the same much later", "first", slow, Timeout, ErrLate)
		time.Sleep(time.Hour)
		if len(answers) != 2 {
			t.Errorf("%d more answers were told, want 2", len(answers))
		}
	})
}

func TestAPanicBecomesAnError(t *testing.T) {
	_, err := Within(time.Hour, "damaged", func() (int, error) { panic("index out of range") })
	if err == nil || !strings.Contains(err.Error(), "index out of range") {
		t.Errorf("got %v", err)
	}
}

func TestAThreadThatMayHangIsNotGivenSIGTERM(t *testing.T) {
	mask, err := Within(time.Hour, "mask", func() (mask unix.Sigset_t, err error) {
		err = unix.PthreadSigmask(unix.SIG_BLOCK, nil, &mask)
		return mask, err
	})
	if err != nil || mask.Val[0]&(1<<(unix.SIGTERM-1)) == 0 {
		t.Errorf("the work ran with the signal mask %#x (%v)", mask.Val[0], err)
	}
}
