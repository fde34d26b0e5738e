package toast

import "testing"

// SetUsersRuntimeDirs stands a folder in for /run/user, so that no test finds a real bus.
func SetUsersRuntimeDirs(t *testing.T, dir string) {
	before := usersRuntimeDirs
	usersRuntimeDirs = dir
	t.Cleanup(func() { usersRuntimeDirs = before })
}
