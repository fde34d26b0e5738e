# scripts/package runs nfpm in a folder that install.sh has filled.
name: toastd
arch: ${GOARCH}
version: ${VERSION}
version_schema: none
release: 1
section: x11
priority: optional
maintainer: The toastd authors
homepage: https://github.com/toastd/toastd
license: MIT
description: |-
  Android-style toasts for X11 and Wayland
  Brief messages that never take the focus or a click, sent over D-Bus,
  from the command line or from Go.

contents:
  - src: usr
    dst: /usr
    type: tree
  - src: etc/xdg/autostart/toastd.desktop
    dst: /etc/xdg/autostart/toastd.desktop
    type: config|noreplace

scripts:
  postremove: postremove.sh

overrides:
  deb:
    depends: [default-dbus-session-bus | dbus-session-bus]
    recommends: [fonts-noto-core, fonts-noto-color-emoji]
    suggests: [fonts-noto-cjk]
  rpm:
    depends: [dbus]
  archlinux:
    depends: [dbus]
