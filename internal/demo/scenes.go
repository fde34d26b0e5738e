package main

import (
	"image"
	"image/color"
)

// The examples' files that the pictures use.
const (
	cover = "examples/nowplaying/cover.svg"
	ring  = "examples/layouts/ring.json"
)

var views = scene{
	name: "toasts", scheme: "dark", size: image.Pt(816, 360),
	corners: [4]color.RGBA{{0x6a, 0x8d, 0xe8, 0xff}, {0xb4, 0x8c, 0xe0, 0xff}, {0x7c, 0xc4, 0xe4, 0xff}, {0xf4, 0xb4, 0xa4, 0xff}},
	toasts: []placed{
		{-256, 32, []string{"--width=240", "Copied to clipboard"}},
		{-256, 100, []string{"--width=240", "--style", "success", "--title", "Backup finished", "1,204 files in 38 s"}},
		{-256, 190, []string{"--width=240", "--style", "warning", "Battery at 10%: plug in"}},
		{-256, 262, []string{"--width=240", "--style", "critical", "--icon", "drive-harddisk-symbolic", "--title", "Disk almost full", "212 MB left on /home"}},
		{28, 32, []string{"--icon", "audio-volume-high-symbolic", "--progress", "70", "--percentage"}},
		{28, 99, []string{"--icon", "audio-headphones-symbolic", "--progress", "125", "--percentage", "Headphones"}},
		{28, 178, []string{"--layout", "media", "--icon", cover, "--progress", "37", "--title", "Clair de lune", "Claude Debussy"}},
		{284, 32, []string{"--layout", "hud", "--icon", "display-brightness-symbolic", "--progress", "60", "--bar-color", "#ffc857", "Brightness"}},
		{284, 256, []string{"--width=184", "--layout", ring, "--progress", "72", "--field", "left=2 min", "Uploading"}},
		{28, 283, []string{"--width=280", "--background", "#4c1d95", "Deployed to production 🚀"}},
	},
}

var languages = scene{
	name: "languages", scheme: "light", size: image.Pt(880, 300),
	corners: [4]color.RGBA{{0xc4, 0xdc, 0xf4, 0xff}, {0xdc, 0xd4, 0xf4, 0xff}, {0xc4, 0xe8, 0xdc, 0xff}, {0xf4, 0xe0, 0xd0, 0xff}},
	toasts: []placed{
		{-280, 32, []string{"已复制到剪贴板"}},
		{0, 32, []string{"クリップボードにコピーしました"}},
		{280, 32, []string{"클립보드에 복사됨"}},
		{-280, 94, []string{"--style", "success", "تم حفظ الملف report.pdf"}},
		{0, 94, []string{"--style", "info", "הועתקו 3 קבצים"}},
		{280, 94, []string{"--style", "warning", "बैटरी कम है"}},
		{-280, 160, []string{"คัดลอกไปยังคลิปบอร์ดแล้ว"}},
		{0, 160, []string{"Скопировано в буфер обмена"}},
		{280, 160, []string{"கோப்பு சேமிக்கப்பட்டது"}},
		{-280, 222, []string{"Đã sao chép liên kết"}},
		{0, 222, []string{"👋🏽 👩🏿‍🚀 🇧🇷 🏳️‍🌈 1️⃣ 23"}},
		{280, 222, []string{"Η λήψη ολοκληρώθηκε"}},
	},
}
