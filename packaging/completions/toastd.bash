# shellcheck shell=bash
_toastd() {
	local words
	case $3 in
	--config | --draw) compopt -o default && return ;;
	--backend) words='auto x11 wayland' ;;
	--log-level) words='debug info warn error' ;;
	*) words='--backend --config --check-config --check-desktop --draw --notifications --replace --log-level --version --help' ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -F _toastd toastd
