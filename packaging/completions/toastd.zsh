#compdef toastd
_arguments \
	'--backend=[the window system]:backend:(auto x11 wayland)' \
	'--config=[the config file]:file:_files' \
	'--check-config[validate the config, print its effective form and exit]' \
	'--check-desktop[check the display, fonts and files, print JSON and exit]' \
	'--draw=[draw a toast to a PNG file and exit]:file:_files' \
	'--notifications[also serve org.freedesktop.Notifications]' \
	'--replace[take over from a running daemon]' \
	'--log-level=[the least level to log]:level:(debug info warn error)' \
	'--version[print the version and exit]' \
	'--help[print the flags and exit]'
