#!/bin/sh
# Installs the built files beside this script, or removes them again. The
# Makefile, the tarball and every package go by the one list in each_file.
set -eu

usage='Usage: [PREFIX=/usr/local] [SYSCONFDIR=/etc] [DESTDIR=] install.sh [--user] [--uninstall]

  --user        into ~/.local, for this user alone and without root
  --uninstall   remove the files; settings and saved state stay'

fail() {
	printf 'install.sh: %s\n' "$1" >&2
	exit 1
}

action=put user=
for flag; do
	case $flag in
	--user) user=yes ;;
	--uninstall) action=remove ;;
	--help) echo "$usage" && exit ;;
	*) fail "unknown flag $flag (see --help)" ;;
	esac
done

here=$(dirname "$0")
root=${DESTDIR:-}
if [ "$user" ]; then
	prefix=$HOME/.local
	case ${XDG_DATA_HOME:-} in
	/*) data=$XDG_DATA_HOME ;;
	*) data=$prefix/share ;;
	esac
	units=$data/systemd/user
	case ${XDG_CONFIG_HOME:-} in
	/*) autostart=$XDG_CONFIG_HOME/autostart ;;
	*) autostart=$HOME/.config/autostart ;;
	esac
else
	prefix=${PREFIX:-/usr/local}
	prefix=${prefix%/}
	data=$prefix/share
	units=$prefix/lib/systemd/user
	# Sessions look in /etc/xdg, but another prefix keeps its files to itself.
	case $prefix in
	/usr | /usr/local) autostart=${SYSCONFDIR:-/etc}/xdg/autostart ;;
	*) autostart=${SYSCONFDIR:-$prefix/etc}/xdg/autostart ;;
	esac
fi

# The path goes into service files, where systemd and the bus would each read
# these characters in a way of their own.
case $prefix/ in
*[\"\'\\%\$\`[:cntrl:]]*) fail "a service file cannot name $prefix: want a path without quotes, \\, % or \$" ;;
/*) ;;
*) fail "PREFIX is $prefix: want an absolute path" ;;
esac

# each_file runs "$1 MODE SOURCE TARGET" for every file.
each_file() {
	$1 755 toastd "$prefix/bin/toastd"
	$1 755 toastctl "$prefix/bin/toastctl"
	$1 644 data/toastd.service.in "$units/toastd.service"
	[ "$keep_autostart" ] || $1 644 data/toastd.desktop.in "$autostart/toastd.desktop"
	$1 644 data/org.toastd.Toast1.service.in "$data/dbus-1/services/org.toastd.Toast1.service"
	$1 644 data/org.toastd.Toast1.xml "$data/dbus-1/interfaces/org.toastd.Toast1.xml"
	# Out of the bus's sight: taking over notifications is the user's choice.
	$1 644 data/org.freedesktop.Notifications.service.in "$data/toastd/org.freedesktop.Notifications.service"
	$1 644 data/config.example.toml "$data/toastd/config.example.toml"
	$1 644 data/copyright "$data/doc/toastd/copyright"
	# man looks beside each bin folder on the PATH.
	$1 644 data/toastd.1.gz "$prefix/share/man/man1/toastd.1.gz"
	$1 644 data/toastctl.1.gz "$prefix/share/man/man1/toastctl.1.gz"
	$1 644 data/toastd.5.gz "$prefix/share/man/man5/toastd.5.gz"
	for program in toastd toastctl; do
		$1 644 "data/$program.bash" "$data/bash-completion/completions/$program"
		$1 644 "data/$program.zsh" "$data/zsh/${ZSH_FUNCTIONS:-site-functions}/_$program"
		$1 644 "data/$program.fish" "$data/fish/vendor_completions.d/$program.fish"
	done
}

exists() { [ -f "$here/$2" ] || fail "$here/$2 is missing: in a checkout, use make install"; }

# put renames a file into place, which also works over a running program.
put() {
	target=$root$3
	mkdir -p "${target%/*}"
	case $2 in
	*.in) sed "s|@BINDIR@|$(printf %s "$prefix/bin" | sed 's/[&|]/\\&/g')|" "$here/$2" ;;
	*) cat "$here/$2" ;;
	esac >"$target.toastd-draft"
	chmod "$1" "$target.toastd-draft"
	mv -f "$target.toastd-draft" "$target"
}

# remove leaves the folders that other software shares.
remove() {
	target=$root$3
	rm -f "$target"
	case $3 in
	"$data"/toastd/* | "$data"/doc/toastd/*) rmdir "${target%/*}" 2>/dev/null || true ;;
	esac
}

# report_running names each daemon that outlives the program it was started from.
report_running() {
	program=$(readlink -f "$prefix/bin")/toastd
	grep -lsx toastd /proc/[0-9]*/comm | cut -d/ -f3 | while read -r pid; do
		if [ "$(readlink "/proc/$pid/exe")" = "$program (deleted)" ]; then
			echo "toastd is still running, until its user logs out. To stop it now: kill $pid"
		fi
	done
}

# An upgrade does not turn the start at login back on.
keep_autostart=
if [ $action = put ] && grep -Eqsx 'Hidden=true|X-GNOME-Autostart-enabled=false' "$root$autostart/toastd.desktop"; then
	keep_autostart=yes
fi

umask 022
[ $action = remove ] || each_file exists
each_file $action
[ -z "$root" ] || exit 0

# A session need not have systemd or a bus, and then has nothing to be told.
if [ "$user" ]; then
	systemctl --user daemon-reload 2>/dev/null || true
	[ -z "${DBUS_SESSION_BUS_ADDRESS:-}" ] ||
		dbus-send --session --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.ReloadConfig >/dev/null 2>&1 || true
fi
if [ $action = remove ]; then
	echo "Removed toastd from $prefix."
	report_running
	exit
fi
case :$PATH: in
*:"$prefix/bin":*) echo "Installed toastd in $prefix. Try: toastctl show Hello" ;;
*) echo "Installed toastd in $prefix, whose bin is not on your PATH. Try: '$prefix/bin/toastctl' show Hello" ;;
esac
[ "$keep_autostart" ] || echo "$autostart/toastd.desktop starts it at login. To turn that off, put Hidden=true in ~/.config/autostart/toastd.desktop."
