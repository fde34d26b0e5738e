package dbusapi

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/godbus/dbus/v5"

	"github.com/toastd/toastd/internal/core/manager"
	"github.com/toastd/toastd/internal/wire/buswire"
)

// ErrNameTaken means that another daemon serves toasts on this bus.
var ErrNameTaken = errors.New("another toastd is running")

// How to ask for a name that has an owner.
const (
	joinLine      dbus.RequestNameFlags = 0
	takeFromOwner                       = dbus.NameFlagReplaceExisting
)

// TakeNames makes the daemon reachable. Call it once a toast can be shown. When
// it returns, a daemon that this one replaces has stopped, unless it hangs.
func (s *Server) TakeNames() error {
	if s.Replace {
		s.succeedRunningDaemon()
	}
	// The main name comes last, so whoever waits for it finds everything served.
	if s.Replace || !s.hasOwner(toastName) {
		s.FollowConfig()
	}
	taken, err := s.requestName(toastName, s.claim()|dbus.NameFlagDoNotQueue)
	switch {
	case err != nil || taken:
		return err
	case s.Replace:
		return fmt.Errorf("%w: %s is owned by %s, which does not allow replacement; stop it first", ErrNameTaken, toastName, s.describeOwner(toastName))
	}
	return fmt.Errorf("%w: %s is owned by %s; stop it, or start with --replace", ErrNameTaken, toastName, s.describeOwner(toastName))
}

// FollowConfig starts or stops serving notifications, as the config in force says.
func (s *Server) FollowConfig() {
	s.namesMu.Lock()
	defer s.namesMu.Unlock()
	asked := s.wantsNotifications
	s.wantsNotifications = s.servesNotifications()
	if !s.wantsNotifications {
		if asked {
			// Their toasts stay, but their senders would not hear from us again.
			s.Manager.Do(func(*manager.State) {
				for toast := range s.open.ofToast {
					s.endNotification(toast, closedOtherwise)
				}
			})
			_, _ = s.conn.Bus.ReleaseName(notificationsName) // It fails only with the bus.
		}
		return
	}
	// The daemon stays in the bus's queue for the name, so it gets the name
	// when its owner exits. Asking again at a reload would take the name back
	// from a daemon that the user has started since.
	if asked {
		return
	}
	advice := "toastd takes over when it exits, or at once if it allows that and toastd starts with --replace"
	if s.Replace {
		advice = "it does not allow replacement, so toastd takes over when it exits"
	}
	if taken, err := s.requestName(notificationsName, s.claim()); err != nil {
		s.Log.Error("serving toasts only", "error", err)
	} else if !taken {
		s.Log.Warn(notificationsName+" is taken, so serving toasts only: "+advice, "owner", s.describeOwner(notificationsName))
	}
}

func (s *Server) servesNotifications() bool {
	return s.Notifications || s.Manager.Config().Notifications
}

func (s *Server) claim() dbus.RequestNameFlags {
	if s.Replace {
		return takeFromOwner
	}
	return joinLine
}

func (s *Server) requestName(name string, flags dbus.RequestNameFlags) (taken bool, err error) {
	reply, err := s.conn.Bus.RequestName(name, flags|dbus.NameFlagAllowReplacement)
	if err != nil {
		return false, fmt.Errorf("requesting %s: %w", name, err)
	}
	return reply == dbus.RequestNameReplyPrimaryOwner || reply == dbus.RequestNameReplyAlreadyOwner, nil
}

func (s *Server) askBus(method, name string) *dbus.Call {
	return s.conn.Bus.BusObject().Call(buswire.BusName+"."+method, 0, name)
}

func (s *Server) hasOwner(name string) (has bool) {
	return s.askBus("NameHasOwner", name).Store(&has) == nil && has
}

// processOf returns the id and executable of the process behind a bus name.
// They are zero if it has gone, or cannot be seen.
func (s *Server) processOf(name string) (pid uint32, executable string) {
	if s.askBus("GetConnectionUnixProcessID", name).Store(&pid) != nil {
		return 0, ""
	}
	executable, _ = os.Readlink(fmt.Sprintf("/proc/%d/exe", pid))
	// A package upgrade replaces the file under a running program.
	return pid, strings.TrimSuffix(executable, " (deleted)")
}

func (s *Server) describeOwner(name string) string {
	pid, executable := s.processOf(name)
	if pid == 0 {
		return "an unknown process"
	}
	return strings.TrimSpace(fmt.Sprintf("%s (pid %d)", executable, pid))
}

// busSignal handles what the bus itself says.
func (s *Server) busSignal(m *buswire.Message) {
	args := m.Args()
	if len(args) == 0 {
		return
	}
	switch name := args[0].Text(); {
	case m.Member == "NameOwnerChanged" && len(args) == 3 && args[2].Text() == "":
		s.senderGone(name, false)
	case m.Member == "NameLost" && name == toastName:
		s.reportReplaced()
	case m.Member == "NameAcquired" && name == notificationsName:
		s.ownsNotifications.Store(true)
		s.Log.Info("serving " + notificationsName)
	case m.Member == "NameLost" && name == notificationsName:
		s.ownsNotifications.Store(false)
		s.Log.Info("no longer serving " + notificationsName)
	}
}
