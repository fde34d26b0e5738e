package fonts

import (
	"log/slog"
	"os"
	"testing"
)

// BenchmarkFirstCJK times what a running daemon does for its first Chinese toast, with the system's fonts.
func BenchmarkFirstCJK(b *testing.B) {
	l := New(Options{CacheDir: b.TempDir(), Getenv: os.Getenv, Log: slog.New(slog.DiscardHandler)})
	l.Select("")
	b.ReportAllocs()
	for b.Loop() {
		l.ReleaseFallbacks()
		var face *Face
		const text = "文件已保存到下载文件夹"
		for _, char := range text {
			face = l.Fallback(char, Style{}, NoRegion, false)
		}
		use(face, text)
	}
}
