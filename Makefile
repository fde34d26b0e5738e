PREFIX ?= /usr/local
DESTDIR ?=

VERSION ?= $(shell scripts/version)
VERSION := $(VERSION)

MODULE := github.com/toastd/toastd
GO_BUILD := CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X $(MODULE)/internal/version.stamped=$(VERSION)'

# The tools stay out of go.mod, and in a folder named for their version.
GOLANGCI_LINT_VERSION := v2.15.0
TOOLS ?= $(CURDIR)/build/tools
GOLANGCI_LINT ?= $(TOOLS)/$(GOLANGCI_LINT_VERSION)/golangci-lint

FONT_PACKAGES := fontconfig fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji adwaita-icon-theme
DEMO_PACKAGES := xvfb xauth x11-xserver-utils dbus picom $(FONT_PACKAGES)
BENCH_PACKAGES := $(DEMO_PACKAGES) dbus-bin sway swaybg grim dunst mako-notifier
TEST_PACKAGES := $(BENCH_PACKAGES) gcc libc6-dev git x11-utils xdotool openbox i3-wm i3lock \
	swayidle wev weston xwayland librsvg2-bin at-spi2-core python3-pyatspi python3-gi \
	gir1.2-notify-0.7 orca libnotify-bin libglib2.0-bin

.PHONY: build test lint demo gallery bench soak clean

build:
	$(GO_BUILD) -o build/ ./cmd/...

# Most packages' tests run an X server or a compositor, so two at a time.
test:
	@scripts/need-packages $(TEST_PACKAGES)
	CGO_ENABLED=1 go test -race -p 2 -timeout 40m ./...

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .) && [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(GOLANGCI_LINT) run ./...

demo:
	@[ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || scripts/need-packages $(DEMO_PACKAGES)
	go run ./internal/demo

gallery:
	@scripts/need-packages $(DEMO_PACKAGES)
	go run ./internal/demo -gallery docs/images

bench:
	@scripts/need-packages $(BENCH_PACKAGES)
	go test ./bench -run '^$$' -bench . -benchtime 1x -timeout 30m

soak:
	@scripts/need-packages $(BENCH_PACKAGES)
	go test ./bench/soak -count=1 -v -timeout 30m -full

clean:
	rm -rf build dist

$(TOOLS)/$(GOLANGCI_LINT_VERSION)/golangci-lint:
	GOBIN='$(@D)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)
