package main

import (
	"strings"
	"testing"
)

var stateBefore = progressState{"text", 7, "old"}

func TestLinesThatGiveALevel(t *testing.T) {
	for line, want := range map[string]progressState{
		"42": {percent: 42}, " 42.9 ": {percent: 42}, "42%": {percent: 42}, "42,5 %": {percent: 42}, "3/8": {percent: 37}, "29/100": {percent: 29},
		"150": {percent: 150}, "250": {percent: 200}, "Progress...45%": {percent: 45}, "完成45%です": {percent: 45}, "42% total": {percent: 42},
		// wob, its older releases, xob and the mixers that feed them.
		"40 muted": {percent: 40, style: "muted"}, "40 headphones": {percent: 40, style: "headphones"},
		"25 #FF000000 #FFFFFFFF #FFFFFFFF": {percent: 25}, "40!": {percent: 40, style: "alt"},
		"Volume: 0.57": {percent: 57}, "Volume: 1.20 [MUTED]": {percent: 120, style: "muted"},
		"Volume: front-left: 26214 /  40% / -23.88 dB":   {percent: 40},
		"  Mono: Playback 35 [40%] [-39.00dB] [on]":      {percent: 40},
		"intel_backlight,backlight,38400,40%,96000":      {percent: 40},
		"\x1b[2K\x1b[32m 45%\x1b[0m|████▌     | 45/100 ": {percent: 45},
		// rsync, curl -#, wget, pv and git.
		"        300,001  99%   71.53MB/s    0:00:00 (xfr#2, to-chk=3/6)": {percent: 99},
		"#                     1.4%":                                      {percent: 1}, "#####    63.0%": {percent: 63},
		"    50K .......... .......... 17%  139K 3s":                 {percent: 17},
		"v2%20final           48%[========>     ] 281.44K   167KB/s": {percent: 48},
		" 200KiB 0:00:01 [ 183KiB/s] [=======>   ] 68% ETA 0:00:00":  {percent: 68},
		"Receiving objects:  45% (450/1000), 1.20 MiB | 2.40 MiB/s":  {percent: 45},
	} {
		want.text = stateBefore.text
		got := stateBefore
		if understood := got.read(line); got != want || !understood {
			t.Errorf("%q gives %+v (%v), want %+v", line, got, understood, want)
		}
	}
}

func TestLinesThatGiveALabel(t *testing.T) {
	for line, want := range map[string]string{"# Step 2 of 50%": "Step 2 of 50%", "# OK": "OK", "# ✓": "✓", "\x1b[1m# Linking\x1b[m": "Linking"} {
		got := stateBefore
		if understood := got.read(line); got != (progressState{want, 7, "old"}) || !understood {
			t.Errorf("%q gives %+v (%v), want the text %q", line, got, understood, want)
		}
	}
}

func TestOtherOutputChangesNothing(t *testing.T) {
	for _, line := range []string{
		"", "copying 3 files", "0/0", "-5", strings.Repeat("9", 400),
		"#=#=#   ", "# #-=#=-#   ", "  # #-=O#-  #  ", "         # -=#=-  #     #  ", "      -=O=-      #     #     #     #  ",
		"  % Total    % Received % Xferd  Average Speed   Time", " 13  585k   13 80000    0     0   215k      0  0:00:02 --:--:--",
		"--2026-12-21 17:24:22--  http://127.0.0.1/v2%20final", "Saving to: ‘a1%C3%A9.iso’", "Length: 600000 (586K)",
		"2023", "2024/05/", "50%off.pdf", "Number of files: 6 (reg: 3, dir: 3)", "3 files", "1 directory", "12 MB", "5 passed", "100+0 records in",
		"  adding: notes.txt (deflated 63%)", "a.log:\t 63.1% -- replaced with a.log.gz", "a.log : 34.50%   (  1.0 MiB =>  353 KiB, a.log.zst)",
		"video:1024kB audio:0kB muxing overhead: 0.512%", "[libx264 @ 0x55d0] mb I  I16..4: 12.3% 45.6% 42.1%", "0.01user 0:01.00elapsed 99%CPU",
	} {
		got := stateBefore
		got.read(line)
		if got != stateBefore {
			t.Errorf("%q gives %+v", line, got)
		}
	}
}
