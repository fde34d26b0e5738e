package dbusapi

import (
	"testing"

	"github.com/toastd/toastd/internal/core/config"
	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/value"
)

func TestAWebPagesNotificationStaysForTheUsualTime(t *testing.T) {
	n := &notification{timeoutMS: chromiumTimeoutMS}
	n.request.Content.Text = "Ten letter"
	n.request.Actions = []model.Action{{Key: model.DefaultAction}}
	n.undoChromiumTiming()
	if got, want := n.duration(config.Default()), value.Duration(2000+500+3000); got != want {
		t.Errorf("it stays for %d ms, want %d", got, want)
	}
}

func TestALevelIsKnownByTheLettersOfItsSummary(t *testing.T) {
	for _, same := range []string{"Volume: 5%", "🔊 Volume 100 %", "Volume ▮▮▯▯"} {
		if levelToken(same) != levelToken("Volume") {
			t.Errorf("%q would get a bar of its own", same)
		}
	}
	if levelToken("音量 5") == levelToken("亮度 5") {
		t.Error("volume and brightness would share a bar")
	}
}
