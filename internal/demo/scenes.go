package main

import (
	"image"
	"image/color"
)

var views = scene{
	name: "toasts", scheme: "dark", size: image.Pt(880, 336),
	corners: [4]color.RGBA{{0x6a, 0x8d, 0xe8, 0xff}, {0xb4, 0x8c, 0xe0, 0xff}, {0x7c, 0xc4, 0xe4, 0xff}, {0xf4, 0xb4, 0xa4, 0xff}},
	toasts: []placed{
		{-200, 32, []string{"Copied to clipboard"}},
		{-200, 94, []string{"--style", "success", "--title", "Backup finished", "1,204 files in 38 s"}},
		{-200, 176, []string{"--style", "warning", "Battery at 10%: plug in soon"}},
		{-200, 240, []string{"--style", "error", "--title", "Build failed", "3 tests fail in ./queue"}},
		{200, 32, []string{"--icon", "audio-volume-high-symbolic", "--progress", "70"}},
		{200, 96, []string{"--icon", "folder-download", "--title", "Downloading", "--progress", "42", "debian-12-netinst.iso"}},
		{200, 195, []string{"--icon", "bluetooth-active-symbolic", "Headphones connected"}},
		{200, 260, []string{"--background", "#4c1d95", "Deployed to production 🚀"}},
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
