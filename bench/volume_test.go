package bench

import (
	"fmt"
	"os/exec"
	"testing"
	"time"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// volumeScript does the work of `toastctl volume` in the usual way: it changes the
// level, learns the level and the mute, and shows them with an icon. Its text
// is cut up by the shell, which is quicker than the usual grep or awk.
const volumeScript = `
pactl set-sink-volume @DEFAULT_SINK@ "$1"
set -- $(pactl get-sink-volume @DEFAULT_SINK@)
icon=medium
[ "$(pactl get-sink-mute @DEFAULT_SINK@)" = "Mute: no" ] || icon=muted
exec notify-send -i audio-volume-$icon-symbolic -h string:x-dunst-stack-tag:volume -h "int:value:${5%\%}" Volume
`

const volumePresses = 60

// BenchmarkVolumeKey times a press from its start to its exit. Both sides use the
// same sound server and the same toastd.
func BenchmarkVolumeKey(b *testing.B) {
	testdesk.Must(b, testdaemon.Install(b.TempDir(), false))
	report := "| A volume key, from start to exit | toastctl | script | Ratio |\n|---|--:|--:|--:|\n"
	for _, program := range []testdesk.SoundProgram{testdesk.PipeWire, testdesk.PulseAudio} {
		d := newToastd(b, x11)
		d.start()
		sound := d.desk.StartSound(program)
		d.desk.Run("pactl", "set-sink-volume", "speakers", "50%")
		script := d.desk.WriteFile("volume", volumeScript)
		timePress := func(cmd *exec.Cmd) float64 {
			start := time.Now()
			testdesk.Must(b, cmd.Run())
			took := time.Since(start)
			d.settle(settleTime)
			return 1000 * took.Seconds()
		}

		var ours, theirs []float64
		for i := range volumePresses {
			step, want := "+5%", "60%/60%"
			if i%2 == 1 {
				step, want = "-5%", "50%/50%"
			}
			ours = append(ours, timePress(d.desk.Command("toastctl", "volume", step)))
			theirs = append(theirs, timePress(d.desk.Command("sh", "-e", script, step)))
			if got := sound.Level("sink", "speakers"); got != want {
				b.Fatalf("after a step of %s by each side the level is %s, want %s", step, got, want)
			}
			d.settle(settleTime)
		}
		press := &figure{"With " + string(program), "%.1f ms"}
		report += press.row(ours, theirs) + "\n"
		d.stop()
	}
	fmt.Printf("\n%s\n\n%s\n", describeMachine(b), report)
	b.ReportMetric(0, "ns/op")
}
