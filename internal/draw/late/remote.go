package late

import (
	"slices"

	"golang.org/x/sys/unix"
)

var remoteSystems = []uint32{
	unix.FUSE_SUPER_MAGIC, unix.NFS_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC,
	unix.V9FS_MAGIC, unix.CEPH_SUPER_MAGIC, unix.AFS_FS_MAGIC, unix.AFS_SUPER_MAGIC,
}

// IsRemote reports whether a file depends on a server or another program, and so
// may stop answering while it is open. Asking may itself hang.
func IsRemote(path string) bool {
	var system unix.Statfs_t
	return unix.Statfs(path, &system) == nil && slices.Contains(remoteSystems, uint32(system.Type))
}
