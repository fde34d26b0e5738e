package dbusapi

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toastd/toastd/internal/core/model"
	"github.com/toastd/toastd/internal/testkit/testdesk"
)

// tableKeys lists the names in code in the first column of the manual's tables
// that have a heading, without their arguments.
func tableKeys(t *testing.T, heading string) (keys []string) {
	page, err := os.ReadFile("../docs/dbus.md")
	testdesk.Must(t, err)
	name := regexp.MustCompile("`([\\w.-]+)[^`]*`")
	for _, rest := range strings.Split(string(page), "\n| "+heading+" |")[1:] {
		table, _, _ := strings.Cut(rest, "\n\n")
		for _, row := range strings.Split(table, "\n| ")[1:] {
			firstCell, _, _ := strings.Cut(row, " | ")
			for _, match := range name.FindAllStringSubmatch(firstCell, -1) {
				keys = append(keys, match[1])
			}
		}
	}
	return slices.Sorted(slices.Values(keys))
}

func TestManualListsEveryOptionAndMethod(t *testing.T) {
	var methods []string
	for _, m := range toastInterface.methods {
		methods = append(methods, m.name)
	}
	for heading, want := range map[string][]string{"Option": model.OptionKeys(), "Method": methods} {
		slices.Sort(want)
		if got := tableKeys(t, heading); !slices.Equal(got, want) {
			t.Errorf("docs/dbus.md lists under %s\n%q, want\n%q", heading, got, want)
		}
	}
}
