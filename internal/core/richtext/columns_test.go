package richtext

import "testing"

func TestTablesForATerminalBecomeMonospace(t *testing.T) {
	for _, table := range []string{
		"   December 2026      \nSu Mo Tu We Th Fr Sa  \n       1  2  3  4  5  \n 6  7  8  9 10 11 12  ",
		"Filesystem      Size  Used Avail Use% Mounted on\n/dev/vda        252G   18G   74G  19% /",
		"Core 0:        +45.0°C  (high = +80.0°C)\r\nCore 10:       +47.0°C  (high = +80.0°C)",
		"firefox   12.5\nXorg       3.1",
	} {
		if got := annotate(table, AlignColumns(table, nil)); got != "{m:"+table+"}" {
			t.Errorf("got %q", got)
		}
	}
	for markup, want := range map[string]string{
		"<b>Artist</b>  A\n<b>Album</b>   B": "{bm:Artist}{m:  A\n}{bm:Album}{m:   B}",
		"Disks\n<tt>a   1\nb   2</tt>":       "Disks\n{m:a   1\nb   2}",
	} {
		text, spans, _ := Parse(markup)
		if got := annotate(text, AlignColumns(text, spans)); got != want {
			t.Errorf("%q gives %q, want %q", markup, got, want)
		}
	}
}

func TestProseIsNoTable(t *testing.T) {
	for _, prose := range []string{
		"Volume    ━━━━━", "Done.  Next\nOkay.  Then", "Changes:\n  one\n  two", "one  slip\nand then  another", "a  \nb  \n",
	} {
		if spans := AlignColumns(prose, nil); spans != nil {
			t.Errorf("%q got %v", prose, spans)
		}
	}
}
