package compat

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/testkit/testdaemon"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// settings makes "[table] key = value" of each line that --check-config prints.
func settings(printed string) (facts []string) {
	var table string
	for line := range strings.Lines(printed) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "[") {
			table = line
		} else if line != "" {
			facts = append(facts, table+" "+line)
		}
	}
	return facts
}

// Each release's keys have a file of their own, which stays what that release could read.
func TestConfigKeys(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	desk.WriteFile("config/toastd/colors.toml", read(t, "testdata/colors.toml"))
	for _, name := range []string{"config", "config-lanes", "config-include"} {
		// In the default place, which is a promise too.
		desk.WriteFile("config/toastd/config.toml", read(t, "testdata/"+name+".toml"))
		keepsPromises(t, name+".txt", settings(desk.Run("toastd", "--check-config")))
	}
}

func TestSavedHistory(t *testing.T) {
	t.Parallel()
	desk := testdesk.New(t)
	desk.Setenv("TZ", "UTC")
	desk.WriteFile("run/toastd/history.json", read(t, "testdata/history-v1.json"))
	desk.StartBus()
	desk.StartX11(testdesk.X11Options{})
	testdaemon.Start(t, desk)
	var records []map[string]json.RawMessage
	var status struct{ Missed json.RawMessage }
	testdesk.Must(t, json.Unmarshal([]byte(desk.Run("toastctl", "history", "--json")), &records))
	testdesk.Must(t, json.Unmarshal([]byte(desk.Run("toastctl", "status", "--json")), &status))
	facts := []string{"missed " + string(status.Missed)}
	for _, record := range records {
		for key, value := range record {
			facts = append(facts, "toast "+string(record["id"])+" "+key+" "+string(value))
		}
	}
	keepsPromises(t, "history.txt", facts)
}

func TestSavedPolicy(t *testing.T) {
	t.Parallel()
	const saved = "policy-v1.json"
	desk := startDaemon(t, saved)
	inForce := func() (facts []string) {
		var apps []map[string]json.RawMessage
		var dnd map[string]json.RawMessage
		testdesk.Must(t, json.Unmarshal([]byte(desk.Run("toastctl", "app", "--json")), &apps))
		testdesk.Must(t, json.Unmarshal([]byte(desk.Run("toastctl", "dnd", "--json")), &dnd))
		for _, app := range apps {
			for key, value := range app {
				facts = append(facts, "app "+string(app["app"])+" "+key+" "+string(value))
			}
		}
		for key, value := range dnd {
			facts = append(facts, "dnd "+key+" "+string(value))
		}
		return facts
	}
	desk.Setenv("TZ", "UTC")
	keepsPromises(t, "policy.txt", inForce())
	if got := desk.Try("toastctl", "show", "--app", "spam", "--priority", "high", "Buy now"); got.Code != 77 {
		t.Errorf("the blocked app got %+v, want exit code 77", got)
	}

	// The same file is an old export.
	desk.Run("toastctl", "app", "reset", "spam")
	desk.Run("toastctl", "dnd", "schedule", "off")
	desk.Run("toastctl", "import", desk.WriteFile(saved, read(t, filepath.Join("testdata", saved))))
	keepsPromises(t, "policy.txt", inForce())
}
