package manager

import (
	"fmt"
	"maps"
	"math/bits"
	"time"

	"github.com/toastd/toastd/internal/core/config"
)

// rateKey is one rule's limit on one app.
type rateKey struct {
	rule int
	app  string
	rate config.Rate
}

// rates has the times of the latest toasts under each limit, oldest first.
type rates map[rateKey][]time.Time

func (r rates) check(now time.Time, limits []rateKey) error {
	for _, limit := range limits {
		if times := r[limit]; len(times) == limit.rate.Count {
			if wait := limit.rate.Per - now.Sub(times[0]); wait > 0 {
				return fmt.Errorf("app %q is %w to %d toasts in %v; the next is allowed in %v",
					limit.app, ErrRateLimited, limit.rate.Count, limit.rate.Per, wait.Round(time.Millisecond))
			}
		}
	}
	return nil
}

func (r rates) count(now time.Time, limits []rateKey) {
	for _, limit := range limits {
		times, known := r[limit]
		r[limit] = append(times[max(0, len(times)+1-limit.rate.Count):], now)
		// Forget apps that have gone quiet each time that the map doubles.
		if !known && len(r) >= 64 && bits.OnesCount(uint(len(r))) == 1 {
			maps.DeleteFunc(r, func(key rateKey, times []time.Time) bool { return now.Sub(times[len(times)-1]) >= key.rate.Per })
		}
	}
}
