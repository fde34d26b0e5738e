package policy

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/toastd/toastd/internal/core/durable"
)

// Store keeps a Policy in a file. It is safe for concurrent use.
type Store struct {
	path  string
	apply func(Policy)

	mu      sync.Mutex
	current Policy
}

// NewStore returns a store that passes each policy that comes into force to
// apply, in order.
func NewStore(path string, apply func(Policy)) *Store { return &Store{path: path, apply: apply} }

// Load puts the saved policy in force. On an error the one in force stays.
func (s *Store) Load() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	saved, err := s.read()
	if err == nil {
		s.current = saved
		s.apply(saved)
	}
	return err
}

// Saved returns the policy in the file, or why it cannot be read.
func (s *Store) Saved() (Policy, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.read()
}

// Update changes the policy. It is on disk before it is in force, and on an
// error nothing has changed. A file that cannot be read is never replaced.
func (s *Store) Update(change func(Policy) Policy) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	policy, err := s.read()
	if err != nil {
		return err
	}
	policy = change(policy)
	data, err := policy.Encode()
	if err == nil {
		err = durable.Replace(s.path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot save the policy, so nothing changed: %w", err)
	}
	s.current = policy
	s.apply(policy)
	return nil
}

func (s *Store) read() (policy Policy, err error) {
	info, err := os.Stat(s.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return s.current, nil
	case err != nil:
		return Policy{}, fmt.Errorf("cannot read the saved policy: %w", err)
	case !info.Mode().IsRegular() || info.Size() > MaxSize:
		err = fmt.Errorf("not a regular file of at most %d MiB", MaxSize>>20)
	default:
		var data []byte
		data, err = os.ReadFile(s.path)
		if err == nil {
			policy, err = Decode(data)
		}
	}
	if err != nil {
		return Policy{}, fmt.Errorf("%s: %w; it is kept as it is, and no change can be saved until you repair it or move it away", s.path, err)
	}
	return policy, nil
}
