#!/bin/sh
# A package manager runs this after it removes toastd. dpkg and rpm also run it
# during an upgrade, when the program is still there.
root=${DPKG_ROOT:-}
[ ! -e "$root/usr/bin/toastd" ] || exit 0
grep -lsx toastd /proc/[0-9]*/comm | cut -d/ -f3 | while read -r pid; do
	if [ "$(readlink "/proc/$pid/exe")" = "$root/usr/bin/toastd (deleted)" ]; then
		echo "toastd is still running, until its user logs out. To stop it now: kill $pid"
	fi
done
